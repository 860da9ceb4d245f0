using Biomech.Contracts.V1;
using Biomech.SynergyAnalysis.Factorisation;
using MathNet.Numerics.Statistics;

namespace Biomech.SynergyAnalysis.Extraction;

/// <param name="Result">With its activations over one cycle.</param>
/// <param name="Data">All that was factorised, as <c>[muscle][point]</c>.</param>
/// <param name="Model">Its reconstruction.</param>
internal sealed record CycleFit(NmfResult Result, double[][] Data, double[][] Model)
{
    public double Vaf => Matrices.Vaf(Data, Model);
}

/// <summary>Factorises a task's repetitions, each <c>[muscle][point]</c>, and finds how far the result can be trusted.</summary>
internal sealed class CycleFitter(SynergyInput input, NmfOptions options, int threads)
{
    private const int FoldRestarts = 2, MostHeldOutSweeps = 300;
    private const double ResamplingTolerance = 1e-5;

    public CycleFit Fit(IReadOnlyList<double[][]> cycles, int rank)
    {
        var data = Arrange(cycles);
        if (input != SynergyInput.PerCycle)
        {
            var result = Nmf.Fit(data, rank, options, threads);
            var meanActivations = Matrices.Mean(Matrices.Split(result.Synergies.Activations, data[0].Length / cycles[0][0].Length));
            var synergies = result.Synergies with { Activations = meanActivations };
            return new(result with { Synergies = synergies.InOrderOfTime() }, data, result.Synergies.Reconstruct());
        }

        var results = cycles.Select(cycle => Nmf.Fit(cycle, rank, options, threads)).ToList();
        var template = Nmf.Fit(Matrices.Mean(cycles), rank, options, threads).Synergies;
        var matched = results.ConvertAll(result => result.Synergies.MatchedTo(template));
        var mean = new Synergies(
            Matrices.Mean(matched.ConvertAll(one => one.Weights)),
            Matrices.Mean(matched.ConvertAll(one => one.Activations)));
        var summary = new NmfResult(
            mean.WithPeaksOfOne().InOrderOfTime(),
            results.TrueForAll(result => result.HasConverged),
            results.Min(result => result.LowestVaf),
            results.Average(result => result.RestartSimilarity));
        return new(summary, data, Matrices.Join(matched.ConvertAll(one => one.Reconstruct())));
    }

    /// <summary>
    /// VAF of repetitions that took no part in fitting the weights; only their activations are fitted to them.
    /// A single trial is cut into consecutive stretches instead. NaN without folds.
    /// </summary>
    public double CrossValidatedVaf(IReadOnlyList<double[][]> cycles, int rank, int folds)
    {
        folds = Math.Min(folds, cycles.Count > 1 ? cycles.Count : cycles[0][0].Length);
        if (folds < 2)
        {
            return double.NaN;
        }

        var parts = cycles.Count > 1 ? cycles : Matrices.Split(cycles[0], folds);
        var (error, total) = (0.0, 0.0);
        for (var fold = 0; fold < folds; fold++)
        {
            double[][] Part(bool isHeldOut)
            {
                var chosen = parts.Where((_, index) => index % folds == fold == isHeldOut).ToList();
                return cycles.Count > 1 ? Arrange(chosen) : Matrices.Join(chosen);
            }

            var quick = options with { Restarts = FoldRestarts, Tolerance = ResamplingTolerance, Solver = NmfSolver.Hals };
            var (training, heldOut) = (Part(isHeldOut: false), Part(isHeldOut: true));
            if (Matrices.SumOfSquares(training) == 0)
            {
                return double.NaN;
            }

            var weights = Nmf.RoughWeights(training, rank, quick);
            var activations = NonNegativeLeastSquares.Activations(weights, heldOut, ResamplingTolerance, MostHeldOutSweeps);
            error += Matrices.SquaredError(heldOut, new Synergies(weights, activations).Reconstruct());
            total += Matrices.SumOfSquares(heldOut);
        }

        return 1 - (error / total);
    }

    /// <summary>Percentile intervals of the weights, from repetitions drawn with replacement. Each as <c>[synergy][muscle]</c>.</summary>
    public (double[][] Low, double[][] High) WeightIntervals(IReadOnlyList<double[][]> cycles, Synergies fitted, int draws)
    {
        double[][] Refit(double[][] data) => Nmf.Refit(data, fitted.Weights, options).MatchedTo(fitted).Weights;
        var ownFits = input == SynergyInput.PerCycle ? cycles.Select(Refit).ToList() : null;
        var random = new Random(options.Seed);
        var samples = Enumerable.Range(0, draws).Select(_ => cycles.Select(_ => random.Next(cycles.Count)).ToList()).ToList();
        var weights = new double[draws][][];
        Parallel.For(0, draws, new ParallelOptions { MaxDegreeOfParallelism = threads }, draw => weights[draw] = ownFits is null
            ? Refit(Arrange(samples[draw].ConvertAll(index => cycles[index])))
            : (fitted with { Weights = Matrices.Mean(samples[draw].ConvertAll(index => ownFits[index])) }).WithPeaksOfOne().Weights);

        double[][] Quantiles(double share) =>
            [
                .. fitted.Weights.Select(
                    (row, synergy) => row.Select((_, muscle) => weights.Select(one => one[synergy][muscle]).Quantile(share)).ToArray()),
            ];
        return (Quantiles(0.025), Quantiles(0.975));
    }

    private double[][] Arrange(IReadOnlyList<double[][]> cycles) =>
        input == SynergyInput.MeanCycle ? Matrices.Mean(cycles) : Matrices.Join(cycles);
}
