using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Numerics;

namespace Biomech.SynergyAnalysis.Comparison;

/// <summary>The percentages of a movement in which the first, and the second, of two curves is clearly the higher.</summary>
internal sealed record LeadShares(double First, double Second);

/// <summary>
/// What a condition, such as a mirror, changes between two arms (Urra). Both pairs are on their common muscles and points, with
/// the synergies that they share first and in the baseline's order. An array has a value for each of those.
/// </summary>
internal sealed record ConditionScores(ArmPair Baseline, ArmPair Treated, Matching Matching, Similarity Similarity)
{
    // Urra counts a curve as the higher where it exceeds this multiple of the other for over a tenth of the movement.
    private const double MinRatio = 1.1;
    private const int RunsPerMovement = 10;

    // Differences of the size of rounding errors are no differences.
    private const double RoundingError = 1e-9;

    /// <summary>Where the arms differ more at baseline, and where they differ more in the condition.</summary>
    public LeadShares[] ArmGapShares =>
        [.. Gaps(Baseline.Reference, Baseline.Other).Zip(Gaps(Treated.Reference, Treated.Other), Shares)];

    /// <summary>Where the condition changed the left arm more, and where the right.</summary>
    public LeadShares[] SideChangeShares
    {
        get
        {
            var ofReference = Gaps(Baseline.Reference, Treated.Reference);
            var ofOther = Gaps(Baseline.Other, Treated.Other);
            var isReferenceLeft = Treated.Reference.Recording.Side == Side.Left;
            return isReferenceLeft ? [.. ofReference.Zip(ofOther, Shares)] : [.. ofOther.Zip(ofReference, Shares)];
        }
    }

    public double[] SimilarityGainPercent => GainPercent(Treated.Reference, Similarity.PeakCorrelation);

    public double[] TransferGainPercent => GainPercent(Baseline.Reference, Similarity.RawCrossCorrelation);

    public double[] TransferGainWithFeedbackPercent => GainPercent(Treated.Reference, Similarity.RawCrossCorrelation);

    public double[] TransferGainOfShapePercent => GainPercent(Baseline.Reference, Similarity.PeakCorrelation);

    public double WeightDifferenceReduction => ReductionPercent(pair => pair.OfWeights(Similarity.Difference));

    public double ActivationDifferenceReduction => ReductionPercent(pair => pair.OfActivations(Similarity.Difference));

    private int SharedCount => Math.Min(Baseline.Matched, Treated.Matched);

    /// <summary>Null when the pairs have fewer than two muscles in common.</summary>
    public static ConditionScores? Align(ArmPair baseline, ArmPair treated, SynergyAnalysisSettings settings)
    {
        string[] common = [.. baseline.Other.Muscles.Intersect(treated.Other.Muscles)];
        if (common.Length < Synergies.MinMuscles)
        {
            return null;
        }

        var points = Math.Min(baseline.Other.Points, treated.Other.Points);
        baseline = baseline.On(common, points);
        treated = treated.On(common, points);
        var similarity = new Similarity(settings.MaxLagPercent);
        var matching = similarity.Match(MeanOfArms(baseline), MeanOfArms(treated), settings.MatchConditionsBy);
        if (baseline.Matched != treated.Matched)
        {
            treated = treated.With(SynergyFlags.UnequalRanks);
        }
        else if (matching.NearlyTies)
        {
            treated = treated.With(SynergyFlags.AmbiguousMatch);
        }

        return new(
            baseline.Leading(matching.Pairs.Select(pair => pair.First)),
            treated.Leading(matching.Pairs.Select(pair => pair.Second)),
            matching,
            similarity);
    }

    public static LeadShares Shares(double[] first, double[] second) => new(LeadPercent(first, second), LeadPercent(second, first));

    public static int CountGains(double[] gainsPercent) => gainsPercent.Count(gain => gain > RoundingError);

    private static double LeadPercent(double[] higher, double[] lower)
    {
        var leads = new IndexRun(0, higher.Length).Where(point => higher[point] > (MinRatio * lower[point]) + RoundingError);
        var points = leads.Where(run => RunsPerMovement * run.Length > higher.Length).Sum(run => run.Length);
        return 100.0 * points / higher.Length;
    }

    private static Synergies MeanOfArms(ArmPair pair)
    {
        var reference = pair.Reference.Selected;
        var other = pair.Other.Selected;
        return new(
            Matrices.Mean([reference.Weights[..pair.Matched], other.Weights[..pair.Matched]]),
            Matrices.Mean([reference.Activations[..pair.Matched], other.Activations[..pair.Matched]]));
    }

    private T[] OfActivations<T>(Arm first, Arm second, Func<double[], double[], T> score) =>
        [.. first.Selected.Activations.Zip(second.Selected.Activations, score).Take(SharedCount)];

    /// <summary>The absolute difference of two arms' activations at each point.</summary>
    private double[][] Gaps(Arm first, Arm second) =>
        OfActivations(first, second, (levels, others) => levels.Zip(others, (level, other) => Math.Abs(level - other)).ToArray());

    /// <summary>Of the treated other arm's score with this reference, over the two arms' score at baseline.</summary>
    private double[] GainPercent(Arm reference, Func<double[], double[], double> score)
    {
        var before = OfActivations(Baseline.Reference, Baseline.Other, score);
        var after = OfActivations(reference, Treated.Other, score);
        return [.. after.Zip(before, (treated, baseline) => (100 * treated / baseline) - 100)];
    }

    private double ReductionPercent(Func<ArmPair, double[]> difference) =>
        100 * (difference(Baseline)[..SharedCount].Average() - difference(Treated)[..SharedCount].Average());
}
