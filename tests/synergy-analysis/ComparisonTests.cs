using Biomech.Contracts.V1;
using Biomech.SynergyAnalysis.Cohorts;
using Biomech.SynergyAnalysis.Comparison;
using Biomech.SynergyAnalysis.Steps;

namespace Biomech.SynergyAnalysis.Tests;

public class ComparisonTests
{
    private static readonly SynergyAnalysisSettings Settings = new();
    private static readonly Similarity AnyLag = new(100);
    private static readonly double[] Early = Planted.Bell(25, 5), Late = Planted.Bell(75, 5);

    [Fact]
    public void CrossCorrelation_LeavesTheMeansIn()
    {
        // A half sine against a flat line scores 2√2/π.
        double[] sine = [.. Enumerable.Range(0, 100).Select(point => Math.Sin(Math.PI * (point + 0.5) / 100))];
        Assert.Equal(2 * Math.Sqrt(2) / Math.PI, AnyLag.CrossCorrelation(sine, [.. sine.Select(_ => 1.0)]).Peak, 0.001);
        Assert.Equal(100 * 50.0 / 99, AnyLag.CrossCorrelation(Early, Late).LagPercent, 9);
        Assert.InRange(new Similarity(10).CrossCorrelation(Early, Late).Peak, 0, 0.001);
    }

    [Fact]
    public void InterlimbScores_MatchValuesWorkedByHand()
    {
        // The other arm lists its synergies in reverse, adds the third muscle to the early one, and halves the late activation.
        var reference = ArmOf(Side.Right, [[1, 0, 0], [0, 1, 0]], Early, Late);
        var other = ArmOf(Side.Left, [[0, 1, 0], [1, 0, 1]], Times(0.5, Late), Early);
        var output = new StepOutput();
        InterlimbOutcomes.AddTo(output, ArmPair.Of(reference, other, AnyLag, MatchBy.Weights), Settings);

        Assert.Equal(Math.Sqrt(0.5), Value(output, "weight_similarity", "synergy_1"), 9);
        Assert.Equal(1, Value(output, "activation_similarity"), 9);
        Assert.Equal(100.0 / 6, Value(output, "weight_difference"), 9);
        Assert.Equal(50, Value(output, "muscle_weight_difference", "m2"), 9);
        Assert.Equal(1 - (0.5 * 5 * Math.Sqrt(Math.Tau) / 100), Value(output, "activation_agreement", "synergy_2"), 6);

        // In units of one bell's energy, the right arm's envelopes hold 2 and the left's 2.25.
        Assert.Equal(1 - (1 / 2.0), Value(output, "crossed_weights_vaf", "all", "Right"), 6);
        Assert.Equal(1 - (1 / 2.25), Value(output, "crossed_weights_vaf_ratio", "all", "Left"), 6);
        Assert.Equal(1 - (0.25 / 2), Value(output, "crossed_activations_vaf", "all", "Right"), 6);
        Assert.Equal(0, Value(output, "crossed_activations_vaf", "m1", "Left"), 6);
        Assert.Equal(1 - (1 / 2.25), Value(output, "synthetic_vaf", "all"), 6);
        Assert.Equal(1, Value(output, "synthetic_agreement_own"), 6);
        Assert.Equal(1 - (0.25 * 5 * Math.Sqrt(Math.Tau) / 100), Value(output, "synthetic_agreement_reference"), 6);
        Assert.Equal((100.0 / 6) - (0.25 * 5 * Math.Sqrt(Math.Tau)), Value(output, "difference_gap"), 4);
    }

    [Fact]
    public void ChanceLevel_OfRandomSynergies_IsWhatTheyScoreAgainstEachOther()
    {
        var (random, scores) = (new Random(1), new List<(double Score, double Chance, double High)>());
        Arm RandomArm(Side side) =>
            ArmOf(
                side,
                [.. Enumerable.Range(0, 2).Select(_ => Enumerable.Range(0, 8).Select(_ => random.NextDouble()).ToArray())],
                Early,
                Late);
        for (var person = 0; person < 200; person++)
        {
            var output = new StepOutput();
            var pair = ArmPair.Of(RandomArm(Side.Right), RandomArm(Side.Left), AnyLag, MatchBy.Weights);
            InterlimbOutcomes.AddTo(output, pair, new SynergyAnalysisSettings { ChanceDraws = 40, MaxLagPercent = 0 });
            scores.Add(
                (
                    Value(output, "weight_similarity"),
                    Value(output, "weight_similarity_chance"),
                    Value(output, "weight_similarity_chance_95")));
        }

        // Two matched pairs of uniform random synergies on eight muscles score 0.80.
        Assert.Equal(0.80, scores.Average(person => person.Chance), 0.015);
        Assert.InRange(scores.Count(person => person.Score > person.High), 3, 22);
    }

    [Fact]
    public void Shares_CountOnlyRunsOfElevenPoints_AndLeaveZerosNeutral()
    {
        (int Points, double Value)[] runs = [(11, 1.11), (9, 1.09), (10, 2), (10, 0), (30, 0.9), (30, 1)];
        double[] first = [.. runs.SelectMany(run => Enumerable.Repeat(run.Value, run.Points))];
        double[] second = [.. first.Select(value => value == 0 ? 0.0 : 1)];

        Assert.Equal(new LeadShares(11, 30), ConditionScores.Shares(first, second));
    }

    [Fact]
    public void Feedback_ThatMendsTheLeftArm_IsCreditedToIt()
    {
        double[][] weights = [[1, 0, 0.2], [0, 1, 0.2]];
        double[] flat = [.. Early.Select(_ => 1.0)], half = [.. Early.Select((_, point) => point < 50 ? 1.0 : 0)];
        var baseline = ArmPair.Of(ArmOf(Side.Right, weights, flat, Late), ArmOf(Side.Left, weights, half, Late), AnyLag, MatchBy.Weights);
        var mirror = ArmPair.Of(
            ArmOf(Side.Right, [weights[1], weights[0]], Late, flat),
            ArmOf(Side.Left, weights, flat, Late),
            AnyLag,
            MatchBy.Weights);
        var (output, aligned) = (new StepOutput(), ConditionScores.Align(baseline, mirror, Settings));
        ConditionOutcomes.AddTo(output, aligned, Settings);

        string[] measures =
        [
            "feedback_raises_share",
            "feedback_lowers_share",
            "feedback_left_share",
            "feedback_right_share",
            "transfer_gain",
        ];
        Assert.Equal([50, 0, 50, 0, 100], measures.Select(measure => Value(output, measure, "synergy_1")));
        Assert.Equal((100 * Math.Sqrt(2)) - 100, Value(output, "similarity_improvement", "synergy_1"), 9);
        Assert.Equal(0, Value(output, "similarity_improvement", "synergy_2"), 9);
        Assert.Equal(1, Value(output, "improved_synergies", "all"));
        Assert.Equal(25, Value(output, "activation_difference_reduction"), 9);
    }

    [Fact]
    public void Feedback_ThatOnlyStrengthensBothArms_IsTransferButNoChangeOfShape()
    {
        double[][] weights = [[1, 0, 0.2], [0, 1, 0.2]];
        ArmPair Pair(double right, double left) => ArmPair.Of(
            ArmOf(Side.Right, weights, Times(right, Early), Times(right, Late)),
            ArmOf(Side.Left, weights, Times(left, Early), Times(left, Late)),
            AnyLag,
            MatchBy.Weights);
        var (output, aligned) = (new StepOutput(), ConditionScores.Align(Pair(1, 1), Pair(2, 1.5), Settings));
        ConditionOutcomes.AddTo(output, aligned, Settings);

        string[] measures = ["transfer_gain", "transfer_gain_with_feedback", "transfer_gain_shape", "similarity_improvement"];
        Assert.Equal([50, 200, 0, 0], measures.Select(measure => Math.Round(Value(output, measure), 9)));
        Assert.Empty(aligned.Treated.Flags);

        // The peak cross-correlation cannot tell the two bells apart.
        var byActivations = new SynergyAnalysisSettings { MatchConditionsBy = MatchBy.Activations };
        Assert.Contains("ambiguous_match", ConditionScores.Align(Pair(1, 1), Pair(2, 1.5), byActivations).Treated.Flags);
    }

    [Theory]
    [InlineData(0.7, 1)]
    [InlineData(0.8, 0)]
    public void Devices_AreInterchangeable_FromASimilarityOfNineTenths(double leak, int expected)
    {
        // The scalar product is 1 / √(1 + leak²) for the first synergy, and 1 for the second: a mean of 0.910 or 0.890.
        var first = ArmOf(Side.Left, [[1, 0, 0], [0, 1, 0]], Early, Late);
        var second = ArmOf(Side.Left, [[1, 0, leak], [0, 1, 0]], Early, Late);
        var output = new StepOutput();

        ConditionOutcomes.AddSameArm(output, ArmPair.Of(first, second, AnyLag, MatchBy.Weights), Settings);

        Assert.Equal(expected, Value(output, "conditions_interchangeable", "all", "Left"));
    }

    [Fact]
    public void People_AreScoredClusterByCluster_AndShareEachOthersDoubts()
    {
        static Arm Person(string id, double[][] weights, params double[][] activations) =>
            ArmOf(Side.Left, weights, activations) with { Recording = new Recording { Id = id } };
        List<Arm> people =
        [
            Person("a", [[1, 0, 0], [0, 1, 0]], Early, Late),
            Person("b", [[0, 1, 0], [1, 0, 0]], Late, Early),
            Person("c", [[1, 0, 0.75], [0, 1, 0]], Early, Late) with { Flags = ["rank_above_rule"] },
        ];
        var output = new StepOutput();

        var cohort = new CohortComparison(Settings, output).Add(people, "left");

        // Only c's early synergy differs from the others', with a scalar product of 0.8.
        Assert.Equal(0.95, Value(output, "between_people_weight_similarity", recording: "a"), 9);
        Assert.Equal(0.9, Value(output, "between_people_weight_similarity", recording: "c"), 9);
        Assert.Equal([1, 0, 0.25], cohort.Clusters[0].Mean.Weights);
        Assert.All(output.Outcomes, outcome => Assert.Equal(["rank_above_rule"], outcome.Flags));
    }

    [Fact]
    public void Learning_IsTheEndMinusTheBeginning_WithEachStageMatchedAnew()
    {
        var reference = ArmOf(Side.Right, [[1, 0, 0], [0, 1, 0]], Early, Late);
        var (apart, swapped) = (new Synergies([[1, 0, 1], [0, 1, 1]], [Early, Late]), reference.Selected.Pick([1, 0]));
        var pair = new ArmPair(
            reference with { Stages = [swapped, swapped, swapped] }, reference with { Stages = [apart, apart, reference.Selected] }, []);
        var output = new StepOutput();
        InterlimbOutcomes.AddTo(output, pair, Settings);

        Assert.Equal(1 - Math.Sqrt(0.5), Value(output, "weight_similarity_learning"), 9);
    }

    [Fact]
    public void MergeAndFractionation_AreToldApart_AndADriftIsNeither()
    {
        double[][] whole = Planted.Weights, merged = [[.. whole[0].Zip(whole[2], (a, b) => a + b)], whole[1]];
        double[][] drifted = [[.. whole[0].Zip(whole[2], (a, b) => a + (0.25 * b))], whole[1], whole[2]];
        static int[][] Parts(Combination[] combinations) => [.. combinations.Select(combination => combination.Parts(0.2))];

        Assert.Equal([[0, 2], []], Parts(Combination.Merging(whole, merged)));
        Assert.Equal([[], [], []], Parts(Combination.Fractionation(whole, merged)));
        Assert.Equal([[0, 2], []], Parts(Combination.Fractionation(merged, whole)));
        Assert.Equal([[], [], []], Parts(Combination.Merging(merged, whole)));
        Assert.Equal([[], [], []], Parts(Combination.Merging(whole, drifted)));
    }

    [Fact]
    public void AverageLinkage_WeighsEveryMember()
    {
        // The point at 4.4 is nearer to 2 than to 7, but further from 0 and 2 on average.
        Assert.Equal([[0, 1], [2, 3]], Clustering.AverageLinkage([[0], [2], [4.4], [7]], clusters: 2));
    }

    [Fact]
    public void Clusters_TakeEachPersonsSynergiesOneToOne()
    {
        double[][][] people = [[[1, 0], [0, 1]], [[0.1, 1], [1, 0.1]], [[1, 0.4], [1, 0]], [[0, 1], [0.7, 0.7], [1, 0]]];

        var assigned = Clustering.Assign(people, clusters: 2);

        Assert.Equal([[0, 1], [1, 0], [1, 0], [1, -1, 0]], assigned);
    }

    private static double[] Times(double factor, double[] curve) => Array.ConvertAll(curve, value => factor * value);

    private static Arm ArmOf(Side side, double[][] weights, params double[][] activations)
    {
        var synergies = new Synergies(weights, activations);
        string[] muscles = [.. weights[0].Select((_, row) => $"m{row}")];
        var recording = new Recording { Id = $"{side}", Side = side };
        return new(recording, "reach", [], muscles, synergies.Reconstruct(), synergies, synergies, [], [1, 2], []);
    }

    private static double Value(StepOutput output, string measure, string target = "mean", string recording = "") =>
        output
            .Outcomes.Single(outcome => (outcome.Key.Measure, outcome.Key.Target, outcome.Key.Recording) == (measure, target, recording))
            .Value;
}
