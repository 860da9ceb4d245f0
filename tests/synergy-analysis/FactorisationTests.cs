using Biomech.Contracts.V1;
using Biomech.SynergyAnalysis.Extraction;
using Biomech.SynergyAnalysis.Factorisation;
using CsCheck;

namespace Biomech.SynergyAnalysis.Tests;

public class FactorisationTests
{
    [Theory]
    [InlineData(NmfSolver.Hals)]
    [InlineData(NmfSolver.TwoPhase)]
    [InlineData(NmfSolver.Multiplicative)]
    [InlineData(NmfSolver.AlternatingLeastSquares)]
    [InlineData(NmfSolver.GradientDescent)]
    public void EverySolver_FindsThePlantedSynergies(NmfSolver solver)
    {
        var data = Planted.Cycle(new Random(1), noise: 0);
        var result = Nmf.Fit(data, 3, new NmfOptions(Restarts: 5, Solver: solver));

        Assert.True(result.HasConverged);
        Assert.InRange(Matrices.Vaf(data, result.Synergies.Reconstruct()), 0.99999, 1);
        var found = result.Synergies.InOrderOfTime().Weights;
        Assert.All(
            found.SelectMany(row => row).Zip(Planted.Weights.SelectMany(row => row)),
            pair => Assert.Equal(pair.Second, pair.First, 0.02));
    }

    [Fact]
    public void RankOne_ExplainsTheLargestSingularValue()
    {
        // The singular values of this matrix are 3 and 1, and its values lie 0.5 from their mean.
        double[][] data = [[2, 1], [1, 2]];
        var model = Nmf.Fit(data, 1, new NmfOptions()).Synergies.Reconstruct();

        Assert.Equal(0.9, Matrices.Vaf(data, model), 7);
        Assert.Equal(0, Matrices.R2(data, model), 7);
    }

    [Fact]
    public void ThreadsAndUnits_ChangeNoWeight_EvenWhereManyFitsAreEquallyGood()
    {
        var data = Planted.Cycle(new Random(2), noise: 0.2);
        foreach (var rank in new[] { 2, 5, 6 })
        {
            var rescaled = Nmf.Fit(
                [.. data.Select(row => Array.ConvertAll(row, value => value * 3.7e-6))],
                rank,
                new NmfOptions(),
                threads: 3);
            Assert.Equal(Nmf.Fit(data, rank, new NmfOptions()).Synergies.Weights, rescaled.Synergies.Weights);
        }
    }

    [Fact]
    public void TooFewIterations_AreNotCalledConverged() =>
        Assert.False(Nmf.Fit(Planted.Cycle(new Random(1), 0.2), 3, new NmfOptions(MaxIterations: 3)).HasConverged);

    [Fact]
    public void NonNegativeLeastSquares_MeetsTheKuhnTuckerConditions() =>
        Gen.Select(Gen.Int[1, 100].Array[8].Array[3], Gen.Int[0, 100].Array[8])
            .Sample(
                (rows, target) =>
                {
                    double[][] weights = [.. rows.Select(row => Array.ConvertAll(row, value => value / 100.0))];
                    var x = NonNegativeLeastSquares.Activations(weights, [.. target.Select(value => new[] { value / 100.0 })]);
                    var residual = target
                        .Select((value, muscle) => weights.Zip(x, (w, h) => w[muscle] * h[0]).Sum() - (value / 100.0))
                        .ToList();
                    return weights
                        .Zip(x, (w, h) => (Slope: w.Zip(residual, (a, b) => a * b).Sum(), Value: h[0]))
                        .All(part => part.Value >= 0 && part.Slope > -1e-7 && Math.Abs(part.Slope * part.Value) < 1e-7);
                },
                seed: "0N0XIzNsQ0O2",
                iter: 200,
                threads: 1);

    [Fact]
    public void RankRules_TakeTheLowestRankThatPasses()
    {
        Assert.Equal(2, RankChoice.ByVaf([0.5, 0.9, 0.95], 0.9));
        Assert.Equal(3, RankChoice.ByVaf([0.5, 0.6, 0.7], 0.9));
        Assert.Equal(3, RankChoice.ByLinearR2([0.2, 0.6, 0.85, 0.87, 0.89, 0.91], 1e-4));
        Assert.Equal(1, RankChoice.ByLinearR2([0.4], 1e-4));
    }

    [Theory]
    [InlineData(SynergyInput.MeanCycle)]
    [InlineData(SynergyInput.Concatenated)]
    [InlineData(SynergyInput.PerCycle)]
    public void EveryInput_GivesOneCycleOfThePlantedSynergies_WithIntervalsThatHoldThem(SynergyInput input)
    {
        var random = new Random(4);
        var cycles = Enumerable.Range(0, 20).Select(_ => Planted.Cycle(random, noise: 0.2)).ToList();
        var fitter = new CycleFitter(input, new NmfOptions(Restarts: 3), threads: 2);
        var fit = fitter.Fit(cycles, 3);
        var synergies = fit.Result.Synergies;
        var (low, high) = fitter.WeightIntervals(cycles, synergies, draws: 100);

        Assert.All(synergies.Weights.Zip(Planted.Weights, Matching.ScalarProduct), product => Assert.InRange(product, 0.999, 1));
        Assert.InRange(Matching.ScalarProduct(synergies.Activations[1], Planted.Bell(50)), 0.995, 1);
        Assert.Equal(100, synergies.Activations[0].Length);

        // Noise of up to 20% has a variance of 0.0133, which the mean of 20 cycles has mostly lost.
        Assert.Equal(input == SynergyInput.MeanCycle, fit.Vaf > 0.999);
        Assert.InRange(fitter.CrossValidatedVaf(cycles, 3, folds: 5), 0.985, fit.Vaf);
        Assert.InRange(0.6, low[0][3] - 0.01, high[0][3] + 0.01);
        Assert.InRange(high[0][3] - low[0][3], 0.005, 0.04);
    }

    [Fact]
    public void Stages_AreTheThirdsOfTheSet_AndARankForcedTooHighIsFlagged()
    {
        // One synergy, whose second muscle joins in over nine repetitions.
        var cycles = Enumerable.Range(1, 9)
            .Select(repetition => new[] { Planted.Bell(50), Array.ConvertAll(Planted.Bell(50), level => level * repetition / 10) });
        var task = new TaskEnvelopes(new TaskCycles(), ["a", "b"], [.. cycles], [0, 1], []);
        TaskSynergies Extract(int rank) =>
            TaskExtraction.Run(task, new() { Rank = rank, Stages = true, BootstrapDraws = 0 }, threads: 1, CancellationToken.None);

        Assert.Equal([0.2, 0.5, 0.8], Extract(1).Stages.Select(stage => Math.Round(stage.Synergies[0].Weights[1], 5)));
        Assert.Empty(Extract(1).Flags);
        Assert.Contains("rank_above_rule", Extract(2).Flags);
    }

    [Fact]
    public void CrossValidation_ExposesWeightsThatFitOnlyTheirOwnRepetition()
    {
        double[] on = Planted.Bell(50), off = new double[100];
        var fitter = new CycleFitter(SynergyInput.MeanCycle, new NmfOptions(), threads: 1);

        Assert.Equal(1, fitter.Fit([[on, off], [off, on]], 1).Vaf, 6);
        Assert.Equal(0, fitter.CrossValidatedVaf([[on, off], [off, on]], 1, folds: 5), 6);
    }
}
