using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Biomech.Contracts.V1;

namespace Biomech.SourceSeparation.Muscles;

/// <summary>The levels that a fully and a partly active muscle must reach, on an envelope scaled from 0 to 1.</summary>
internal sealed record ThresholdCondition(string Name, double Full, double Partial)
{
    public const string ReferenceName = "Ref";

    // Pitman (2015) crosses each full level with each partial one.
    private static readonly double[] FullLevels = [1.0, 0.9, 0.8, 0.7, 0.6, 0.5];
    private static readonly double[] PartialLevels = [0.5, 0.4, 0.3, 0.2, 0.1];

    /// <summary>Both levels at the activation threshold.</summary>
    public static ThresholdCondition Reference(double threshold) => new(ReferenceName, threshold, threshold);

    /// <summary>The 31 conditions of Pitman (2015), with the reference first.</summary>
    public static IEnumerable<ThresholdCondition> All(double threshold) => FullLevels
        .SelectMany(_ => PartialLevels, (full, partial) => (Full: full, Partial: partial))
        .Select((levels, index) => new ThresholdCondition($"ThC{index + 1}", levels.Full, levels.Partial))
        .Prepend(Reference(threshold));
}

/// <summary>A ratio with nothing in its denominator is NaN.</summary>
internal readonly record struct Confusion(int TruePositives, int FalseNegatives, int TrueNegatives, int FalsePositives)
{
    public double Accuracy => (TruePositives + TrueNegatives) / Total;

    public double Sensitivity => TruePositives / (double)(TruePositives + FalseNegatives);

    public double Specificity => TrueNegatives / (double)(TrueNegatives + FalsePositives);

    public double BalancedAccuracy => (Sensitivity + Specificity) / 2;

    /// <summary>The accuracy of always answering "silent".</summary>
    public double SilentAccuracy => (TrueNegatives + FalsePositives) / Total;

    private double Total => TruePositives + FalseNegatives + TrueNegatives + FalsePositives;
}

/// <summary>Per-sample accuracy, sensitivity and specificity of one muscle's envelope, inside the contractions.</summary>
internal sealed class SampleScoring
{
    // What is expected of each sample, as the heights of a step wave. Where contractions overlap, the highest holds.
    private const double Unscored = 0;
    private const double Silent = 1;
    private const double Partial = 2;
    private const double Full = 3;

    private readonly ExpectedMuscle _muscle;
    private readonly double[] _expected;
    private readonly double[] _fullShare;
    private readonly double[] _partialShare;

    /// <param name="envelope">Scaled here, in place, from 0 to 1.</param>
    public SampleScoring(RunDesign design, ExpectedMuscle muscle, double[] envelope)
    {
        var lowest = TensorPrimitives.MinNumber<double>(envelope);
        var highest = TensorPrimitives.MaxNumber<double>(envelope);
        TensorPrimitives.Subtract(envelope, lowest, envelope);
        TensorPrimitives.Divide(envelope, highest - lowest, envelope);
        _muscle = muscle;
        Envelope = envelope;
        (Baseline, Threshold) = design.RestingLevels(envelope);

        _expected = design.Steps(task => muscle.ActivationIn(task) switch
        {
            Activation.Full => Full,
            Activation.Partial => Partial,
            _ => Silent,
        });

        // The square of a smoothed step wave is linear in the squared levels, so two smoothings serve all conditions.
        _fullShare = Array.ConvertAll(_expected, expected => expected == Full ? 1.0 : 0);
        _partialShare = Array.ConvertAll(_expected, expected => expected == Partial ? 1.0 : 0);
        design.Window.MeanInPlace(_fullShare);
        design.Window.MeanInPlace(_partialShare);
        design.Window.FillExcluded(_expected, Unscored);
    }

    public double[] Envelope { get; }

    public double Baseline { get; }

    public double Threshold { get; }

    /// <summary>Without rest there is no threshold, and nothing can be scored.</summary>
    public bool HasRest => double.IsFinite(Threshold);

    /// <summary>A condition is dropped when resting noise already exceeds a level that this muscle uses.</summary>
    public bool Drops(ThresholdCondition condition) =>
        (_muscle.Full.Count > 0 && Threshold > condition.Full) || (_muscle.Partial.Count > 0 && Threshold > condition.Partial);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Confusion Count(ThresholdCondition condition, Range samples)
    {
        var floor = Baseline * Baseline;
        var full = (condition.Full * condition.Full) - floor;
        var partial = (condition.Partial * condition.Partial) - floor;
        var active = 0;
        var reached = 0;
        var silent = 0;
        var exceeded = 0;
        var (first, count) = samples.GetOffsetAndLength(Envelope.Length);
        for (var sample = first; sample < first + count; sample++)
        {
            var expected = _expected[sample];
            var value = Envelope[sample];
            if (expected > Silent)
            {
                active++;
                var squaredLevel = floor + (full * _fullShare[sample]) + (partial * _partialShare[sample]);
                reached += value * value >= squaredLevel ? 1 : 0;
            }
            else if (expected == Silent)
            {
                silent++;
                exceeded += value > Threshold ? 1 : 0;
            }
        }

        return new(reached, active - reached, silent - exceeded, exceeded);
    }
}
