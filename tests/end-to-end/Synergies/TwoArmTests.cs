using Biomech.Simulation.Synergies;
using MathNet.Numerics;
using static Biomech.Testing.Results;

namespace Biomech.EndToEnd.Tests.Synergies;

public class TwoArmTests(TwoArmStudy study) : IClassFixture<TwoArmStudy>
{
    [Theory]
    [InlineData("alike-right")]
    [InlineData("alike-left")]
    public void PlantedSynergies_ComeBackFromRawEmg(string recording)
    {
        var found = study
            .Results.Rows($"recordings/{recording}/synergy_weights.csv")
            .GroupBy(row => row["synergy"], row => Number(row["weight"]))
            .ToList();
        var products = SynergyEmg
            .RelativeWeights(TwoArmStudy.Healthy)
            .Zip(found, (planted, weights) => 1 - Distance.Cosine(planted, [.. weights]))
            .ToList();

        TestContext.Current.TestOutputHelper.WriteLine($"Lowest scalar product: {products.Min()}");
        Assert.Equal(3, found.Count);
        Assert.InRange(products.Min(), 0.95, 1);
    }

    [Theory]
    [InlineData("identical")]
    [InlineData("rescaled")]
    [InlineData("reordered")]
    [InlineData("dead")]
    public void ArmsWithTheSameEmg_ScoreOne_AndChangeNoResult(string participant)
    {
        string[] scores = ["weight_similarity", "activation_similarity", "activation_agreement", "activation_correlation"];
        Assert.All(scores, measure => Assert.Equal(1, Value(participant, measure, "mean"), 9));
        Assert.Equal(Value("identical", "weight_similarity_chance", "mean"), Value(participant, "weight_similarity_chance", "mean"), 9);

        List<double> Column(string recording, string file, string column) =>
            [
                .. study
                    .Results.Rows($"recordings/{recording}/{file}.csv")
                    .OrderBy(row => row.GetValueOrDefault("muscle"), StringComparer.Ordinal)
                    .Select(row => Number(row[column])),
            ];
        foreach (
            var (file, column) in new[]
            {
                ("synergy_weights", "weight"),
                ("synergy_weights", "weight_low"),
                ("synergy_fit", "vaf"),
                ("synergy_fit", "cross_validated_vaf"),
            })
        {
            Assert.Equal(
                Column("identical-right", file, column),
                Column($"{participant}-left", file, column),
                (a, b) => Math.Abs(a - b) < 1e-9);
        }
    }

    [Fact]
    public void PlantedMerge_IsReportedAsAMerge_AndNothingElseIs()
    {
        var parts = study.Results.Rows("participants/lab/merged/synergy_merging.csv").Where(row => row["is_part"] == "true");

        Assert.Equal(["merge 1 1", "merge 1 2"], parts.Select(row => $"{row["kind"]} {row["synergy"]} {row["part_synergy"]}"));
        Assert.Equal(
            [1, 0, 0],
            [Value("merged", "merged_synergies"), Value("merged", "fractionated_synergies"), Value("alike", "merged_synergies")]);
        Assert.Contains("is a merge of the unaffected", study.Results.Text("report/participants/lab/merged.html"));
    }

    [Fact]
    public void ConditionsWithinOneRecording_AreFittedApart_AndCompared()
    {
        IEnumerable<string> Conditions(string measure) => study.Outcomes
            .Where(row => (row["participant"], row["measure"], row["target"]) == ("labelled", measure, "mean"))
            .Select(row => row["feedback"]).Order();

        Assert.Equal(["mirror", "none"], Conditions("weight_similarity"));
        Assert.Equal(["mirror"], Conditions("similarity_improvement"));
        Assert.Equal(["mirror", "mirror"], Conditions("condition_weight_similarity"));
    }

    [Fact]
    public void AlikeArms_BeatChance() =>
        Assert.InRange(Value("alike", "weight_similarity", "mean"), Value("alike", "weight_similarity_chance_95", "mean") + 0.1, 0.99999);

    [Theory]
    [InlineData("dead", "unplugged is flat or empty throughout.", "muscle_left_out")]
    [InlineData("fewer", "The arms have different muscles, and were compared without g, h in reach.", "different_muscles")]
    [InlineData("merged", "The arms have unequal ranks (3 and 2)", "unequal_ranks")]
    [InlineData("brief", "Too few repetitions (under 3)", "few_repetitions")]
    public void Trouble_IsNamed_AndFlagsTheScore(string participant, string warning, string flag)
    {
        Assert.Contains(study.Results.Steps.SelectMany(step => step.Warnings), text => text.StartsWith(warning, StringComparison.Ordinal));
        Assert.Contains(flag, Row(participant, "weight_similarity", "mean")["flags"]);
    }

    [Fact]
    public void MissingArmAndImpossibleFilter_CostOnlyThemselves()
    {
        var failed = Assert.Single(study.Results.Steps, step => step.Status == "failed");

        Assert.Equal((1, "nyquist-left"), (study.Run.ExitCode, failed.Recording));
        Assert.Contains("Nyquist frequency of 500 Hz", failed.Error);
        Assert.Equal(
            2,
            study
                .Results.Steps.SelectMany(step => step.Warnings)
                .Count(text => text.StartsWith("The left arm is missing", StringComparison.Ordinal)));
        Assert.Equal(3, Value("missing", "synergy_count"));
    }

    private Dictionary<string, string> Row(string participant, string measure, string target) =>
        study.Outcomes.Single(row => (row["participant"], row["measure"], row["target"]) == (participant, measure, target));

    private double Value(string participant, string measure, string target = "all") => Number(Row(participant, measure, target)["value"]);
}
