using Biomech.Contracts.V1;
using Biomech.Formats.Studies;
using Biomech.SourceSeparation.Muscles;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Biomech.SourceSeparation.Tests;

public class MuscleMathTests
{
    private static readonly string[] Tasks = ["TFl", "TEx", "TAb", "TAd", "IFFl", "IFEx"];
    private static readonly ExpectedMuscle[] Table = [.. Protocols.BuiltIn("pitman").Analysis.SourceSeparation.Muscles];

    [Theory]
    [InlineData(5, false)]
    [InlineData(6, false)]
    [InlineData(6, true)]
    [InlineData(90, false)]
    public void MovingRms_AtEndsAndGaps_AveragesTheSamplesThatAreThere(int width, bool trailing)
    {
        var signal = Mixtures.Gaussian(1, 40, new Random(1))[0];
        Array.Fill(signal, double.NaN, 20, 3);
        var envelope = (double[])signal.Clone();

        new MovingWindow(40, width, trailing, [20..23]).RmsInPlace(envelope);

        Assert.All(envelope, (value, sample) =>
        {
            var window = Enumerable.Range(sample - (trailing ? width - 1 : width / 2), width).Where(n => n is >= 0 and < 40)
                .Select(n => signal[n]);
            Assert.Equal(double.IsNaN(signal[sample]) ? double.NaN : window.Where(double.IsFinite).RootMeanSquare(), value, 1e-12);
        });
    }

    [Fact]
    public void Predictions_IdealTiming_OverlapAsTheTableImplies()
    {
        // From the table alone: Pearson's r of the thirteen block levels, which the 250 ms smoothing hardly moves.
        var design = Design(Tasks);
        double[] Blocks(Func<string, double> level) => [.. Tasks.Select(level), .. new double[7]];
        var scores = new ComponentScores(design, Table, 2);

        scores.Add(0, design.Predicted(_ => 1));
        scores.Add(1, design.Predicted(Table[1]));

        Assert.All(Table, (muscle, row) =>
        {
            var levels = Blocks(task => muscle.LevelIn(task, design.Settings));
            Assert.Equal(Correlation.Pearson(levels, Blocks(_ => 1)), scores.Correlations[row][0], 0.01);
            var fromSums = scores.EnvelopeSums.Correlations(levels[..6]);
            Assert.Equal(scores.Correlations[row][1], fromSums[1], 1e-9);
        });
        Assert.Equal(
            [0.43, 0.66, 0.71, 0.56, 0.31, 0.31], scores.Correlations.Select(row => row[0]), (one, other) => Math.Abs(one - other) < 0.012);
        Assert.Equal([0.92, 0.85], [scores.Correlations[2][1], scores.Correlations[3][1]], (one, other) => Math.Abs(one - other) < 0.012);
    }

    [Fact]
    public void Prediction_FromForce_ExpectsOffAxisEffortToo()
    {
        // FPL is full in TFl and partial in TAb. Here TFl is held at 1.2 times its target, while the thumb abducts at 0.4 times its own.
        var steps = Design(Tasks);
        var efforts = new Dictionary<string, double[]>
        {
            ["TFl"] = steps.Steps(task => task == "TFl" ? 1.2 : 0),
            ["TAb"] = steps.Steps(task => task switch { "TFl" => 0.4, "TAb" => 1, _ => 0 }),
        };

        var predicted = new RunDesign(steps.Grid, steps.Contractions, new bool[steps.Length], efforts, steps.Settings).Predicted(Table[0]);

        Assert.Equal([1.4, 0, 0.5], [predicted[750], predicted[1750], predicted[2750]], (one, other) => Math.Abs(one - other) < 1e-9);
    }

    [Fact]
    public void Ranking_ByTiming_IsTheMatthewsCorrelationWhateverTheHeights()
    {
        var design = Design(Tasks);
        design.Settings.Ranking = ComponentRanking.Timing;
        var scores = new ComponentScores(design, Table, 1);

        scores.Add(0, design.Steps(task => task switch { "TFl" => 0.1, "TAb" => 5, "IFEx" => 1, _ => 0 }));

        // Of FPL's 13 blocks, 2 are true positives, 1 is a false positive and 10 are true negatives.
        Assert.Equal(2 * 10 / Math.Sqrt(3 * 2 * 11 * 10), scores.Ranking[0][0], 9);
    }

    [Fact]
    public void Unmixing_OnARunThatLostAnElectrode_StillCancelsTheOtherSource()
    {
        double[][] mixing = [[1, 2, 1], [1, -1, 3]];
        var fitted = new SeparatedSources
        {
            Channels = { 1, 2, 3 },
            Components = { mixing.Select(column => new SourceComponent { Mixing = { column } }) },
        };

        var weights = UnmixingTransfer.Weights(fitted, [1, 3, 4]);

        // The inverse of [[1, 1], [1, 3]], and nothing from the electrode that the fit never saw.
        Assert.Equal([1.5, -0.5, 0, -0.5, 0.5, 0], weights.SelectMany(row => row), (one, other) => Math.Abs(one - other) < 1e-9);
    }

    [Fact]
    public void Choose_TwoMusclesClaimOneComponent_TheOneThatLosesLeastMoves()
    {
        double[][] scores = [[0.9, 0.5, 0.1, 0.2], [0.95, 0.1, 0.9, 0.2], [double.NaN, double.NaN, double.NaN, double.NaN]];

        Assert.Equal([0, 2, ComponentChoice.None], ComponentChoice.Choose(scores, ComponentAssignment.LeastLoss));
        Assert.Equal([0, 2, ComponentChoice.None], ComponentChoice.Choose(scores, ComponentAssignment.Optimal));
    }

    [Fact]
    public void Choose_RunnerUpIsTaken_OnlyTheOptimalRuleMovesAThirdMuscle()
    {
        double[][] scores = [[0.9, 0.1, 0.1], [0.9, 0.89, 0.2], [0.1, 0.8, 0.79]];

        Assert.Equal([0, 2, 1], ComponentChoice.Choose(scores, ComponentAssignment.LeastLoss));
        Assert.Equal([0, 1, 2], ComponentChoice.Choose(scores, ComponentAssignment.Optimal));
        Assert.Equal([0, ComponentChoice.None], ComponentChoice.Choose([[0.9], [0.4]], ComponentAssignment.LeastLoss));
    }

    [Fact]
    public void Conditions_AreTheReferenceThenFullOutsideAndPartialInside()
    {
        var conditions = ThresholdCondition.All(0.07).ToList();

        Assert.Equal(31, conditions.Count);
        Assert.Equal([new("Ref", 0.07, 0.07), new("ThC1", 1, 0.5), new("ThC7", 0.9, 0.4), new("ThC30", 0.5, 0.1)],
            new[] { 0, 1, 7, 30 }.Select(k => conditions[k]));
    }

    [Fact]
    public void Scoring_KnownBlockHeights_CountsOnlyContractionsByExclusiveRules()
    {
        // FPL: full in TFl and partial in TAb. This envelope also fires in IFEx, and at rest alternates between 0 and 0.1.
        var design = Design(Tasks, windowS: 0.01);
        var heights = new Dictionary<string, double> { ["TFl"] = 1, ["TAb"] = 0.35, ["IFEx"] = 0.6 };
        var envelope = design.Steps(heights.GetValueOrDefault)
            .Select((level, sample) => 5 + (2 * (level > 0 ? level : sample % 2 * 0.1))).ToArray();

        var scoring = new SampleScoring(design, Table[0], envelope);
        var conditions = ThresholdCondition.All(scoring.Threshold).ToDictionary(condition => condition.Name);

        Assert.Equal(0.05, scoring.Baseline, 1e-3);
        Assert.Equal(0.2, scoring.Threshold, 1e-3);
        Assert.Equal(new Confusion(1000, 0, 1500, 500), scoring.Count(conditions["Ref"], ..));
        var strict = scoring.Count(conditions["ThC7"], ..);
        Assert.Equal((4 / 6.0, 0.5, 0.75, 4 / 6.0), (strict.Accuracy, strict.Sensitivity, strict.Specificity, strict.SilentAccuracy));
        Assert.True(scoring.Drops(conditions["ThC5"]));
        Assert.False(scoring.Drops(conditions["ThC3"]) || scoring.Drops(conditions["Ref"]));
        Assert.False(new SampleScoring(design, Table[4], envelope).Drops(conditions["ThC5"]));
    }

    [Fact]
    public void RelabellingTest_OneRun_AgreesWithEveryOrderScoredInFull()
    {
        var random = new Random(3);
        var heights = Mixtures.Draw(9, 6, random.NextDouble);
        var muscles = Table[..3];
        double[] Selected(string[] labels)
        {
            var (design, truth) = (Design(labels, rateHz: 8), Design(Tasks, rateHz: 8));
            var r = Array.ConvertAll(muscles, muscle => Array.ConvertAll(
                heights, levels =>
                    Correlation.Pearson(design.Predicted(muscle), truth.Predicted(task => levels[Array.IndexOf(Tasks, task)]))));
            return [.. ComponentChoice.Choose(r, ComponentAssignment.Optimal).Select((component, muscle) => r[muscle][component])];
        }

        var everyOrder = Orders(Tasks).Select(Selected).ToList();
        var result = RelabellingTest.Run(
            [Run(Tasks, heights, muscles)], counterparts: null, shared: false, 20_000, seed: 1, TestContext.Current.CancellationToken);

        Assert.All(result, (muscle, index) =>
        {
            Assert.Equal(everyOrder.Count(r => r[index] >= Selected(Tasks)[index] - 1e-9) / 720.0, muscle.P, 0.012);
            Assert.Equal(everyOrder.Average(r => r[index]), muscle.MeanR, 0.003);
        });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void RelabellingTest_NoMuscleFollowsTheTable_IsUniform(bool musclesKeepTheirLevels)
    {
        var random = new Random(5);
        var values = Enumerable.Range(0, 150).SelectMany(forearm =>
        {
            var kept = Mixtures.Draw(19, 6, random.NextDouble);
            var runs = Enumerable.Range(0, 3).Select(_ => Run(
                Tasks.SelectPermutation(random).ToArray(), musclesKeepTheirLevels ? kept : Mixtures.Draw(19, 6, random.NextDouble),
                Table[..4]));
            return RelabellingTest.Run([.. runs], null, musclesKeepTheirLevels, 200, forearm, TestContext.Current.CancellationToken)
                .Select(one => one.P);
        }).ToList();

        Assert.InRange(values.Count(p => p < 0.05) / 600.0, 0.015, 0.085);
        Assert.All([0.25, 0.5, 0.75], level => Assert.Equal(level, values.Count(p => p <= level) / 600.0, 0.08));
    }

    [Theory]
    [InlineData(3, 4, true)]
    [InlineData(6, 3, true)]
    [InlineData(3, 2, false)]
    public void RelabellingTest_OneTaskForEachMuscle_FindsThemOrSaysThatItCannot(int tasks, int runs, bool canBeTested)
    {
        var random = new Random(7);
        double[][] Heights() => [.. Enumerable.Range(0, tasks)
            .Select(source => Tasks.Select((_, task) => (task == source ? 1 : 0) + (0.05 * random.NextDouble())).ToArray())];

        var results = OneTaskEach(tasks, runs, Heights, random, draws: 4000);

        Assert.All(results, result => Assert.True(canBeTested ? result.P < 0.05 : result.P < 0.05 || result.IsUntestable, $"{result}"));
        Assert.Equal(!canBeTested, results.Any(result => result.IsUntestable));
    }

    [Fact]
    public void RelabellingTest_OneTaskForEachMuscleAndNothingThere_RejectsOneInTwenty()
    {
        var random = new Random(8);
        var values = Enumerable.Range(0, 150)
            .SelectMany(_ => OneTaskEach(4, 4, () => Mixtures.Draw(6, 6, random.NextDouble), random, draws: 200))
            .Select(result => result.P)
            .ToList();

        Assert.InRange(values.Count(p => p < 0.05) / 600.0, 0.02, 0.08);
        Assert.Equal(0.5, values.Count(p => p <= 0.5) / 600.0, 0.08);
    }

    /// <summary>Each source has an electrode of its own, and another number in each run.</summary>
    private static NullResult[] OneTaskEach(int tasks, int runs, Func<double[][]> heights, Random random, int draws)
    {
        var muscles = Array.ConvertAll(Tasks[..tasks], task => new ExpectedMuscle { Name = task, Full = { task } });
        var relabelled = new List<RelabelledRun>();
        var sources = new List<SeparatedSources>();
        for (var run = 0; run < runs; run++)
        {
            var numbered = heights().Index().SelectPermutation(random).ToList();
            var electrodes = Enumerable.Range(0, numbered.Count).ToList();
            var components = numbered
                .Select(source => new SourceComponent { Mixing = { electrodes.Select(at => at == source.Index ? 1.0 : 0) } });
            relabelled.Add(Run([.. Tasks[..tasks].SelectPermutation(random)], [.. numbered.Select(source => source.Item)], muscles));
            sources.Add(new SeparatedSources { Channels = { electrodes }, Components = { components } });
        }

        return RelabellingTest.Run(relabelled, new Counterparts(sources), false, draws, random.Next(), CancellationToken.None);
    }

    private static IEnumerable<string[]> Orders(string[] items) =>
        items.Length == 1 ? [items]
            : items.SelectMany(first => Orders([.. items.Except([first])]).Select(string[] (rest) => [first, .. rest]));

    private static RelabelledRun Run(string[] order, double[][] heights, ExpectedMuscle[] muscles)
    {
        var design = Design(order, rateHz: 8);
        var scores = new ComponentScores(design, muscles, heights.Length);
        foreach (var (component, levels) in heights.Index())
        {
            scores.Add(component, design.Predicted(task => levels[Array.IndexOf(Tasks, task)]));
        }

        return new(new MuscleIdentification { EnvelopeSums = scores.EnvelopeSums }, muscles, design.Settings);
    }

    private static RunDesign Design(string[] order, double rateHz = 100, double windowS = 0.25)
    {
        var grid = new Signal { RateHz = rateHz, Samples = new Samples { Length = (int)(65 * rateHz) } };
        var trials = order.Select((task, place) => new Trial { Task = task, StartS = 5 + (10 * place), EndS = 10 + (10 * place) });
        return new(grid, [.. trials], new bool[grid.Samples.Length], new Dictionary<string, double[]>(), new() { WindowS = windowS });
    }
}
