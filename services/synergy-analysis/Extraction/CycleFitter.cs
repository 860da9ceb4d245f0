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
    // Our own limits. The folds' many fits are only scored, so they can be rougher than the main one.
    private const int FoldRestarts = 2;
    private const int MostHeldOutSweeps = 300;
    private const double FoldTolerance = 1e-5;

    // Shuffled samples have no structure to settle on, and their VAF hardly depends on their number beyond this.
    private const double ShuffleTolerance = 1e-4;
    private const int MostShuffledPoints = 1000;

    // The ends of a 95% interval.
    private const double LowQuantile = 0.025;
    private const double HighQuantile = 0.975;

    public CycleFit Fit(IReadOnlyList<double[][]> cycles, int rank) =>
        input == SynergyInput.PerCycle ? FitEach(cycles, rank) : FitTogether(cycles, rank);

    /// <summary>
    /// VAF of repetitions that took no part in fitting the weights; only their activations are fitted to them.
    /// A single trial is cut into consecutive stretches instead. NaN without folds.
    /// </summary>
    public double CrossValidatedVaf(IReadOnlyList<double[][]> cycles, int rank, int folds)
    {
        var isSingleTrial = cycles.Count == 1;
        folds = Math.Min(folds, isSingleTrial ? cycles[0][0].Length : cycles.Count);
        if (folds < 2)
        {
            return double.NaN;
        }

        var parts = isSingleTrial ? Matrices.Split(cycles[0], folds) : cycles;
        Func<IReadOnlyList<double[][]>, double[][]> combine = isSingleTrial ? Matrices.Join : Arrange;
        var rough = options with { Restarts = FoldRestarts, Tolerance = FoldTolerance, Solver = NmfSolver.Hals };
        var error = 0.0;
        var total = 0.0;
        for (var fold = 0; fold < folds; fold++)
        {
            var training = combine([.. parts.Where((_, index) => index % folds != fold)]);
            var heldOut = combine([.. parts.Where((_, index) => index % folds == fold)]);
            if (Matrices.SumOfSquares(training) == 0)
            {
                return double.NaN;
            }

            var weights = Nmf.RoughWeights(training, rank, rough);
            var activations = NonNegativeLeastSquares.Activations(weights, heldOut, FoldTolerance, MostHeldOutSweeps);
            error += Matrices.SquaredError(heldOut, new Synergies(weights, activations).Reconstruct());
            total += Matrices.SumOfSquares(heldOut);
        }

        return 1 - (error / total);
    }

    /// <summary>The mean VAF once each muscle's samples are shuffled apart, which leaves their levels but no coordination.</summary>
    public double ShuffledVaf(IReadOnlyList<double[][]> cycles, int rank, int draws)
    {
        var random = new Random(options.Seed);
        var rough = options with { Restarts = 1, Tolerance = ShuffleTolerance, Solver = NmfSolver.Hals };
        double[] Shuffled(double[] muscle)
        {
            var samples = muscle.ToArray();
            random.Shuffle(samples);
            return samples[..Math.Min(samples.Length, MostShuffledPoints)];
        }

        var vafs = new List<double>();
        for (var draw = 0; draw < draws; draw++)
        {
            var data = Array.ConvertAll(input == SynergyInput.PerCycle ? cycles[draw % cycles.Count] : Arrange(cycles), Shuffled);
            if (Matrices.SumOfSquares(data) > 0)
            {
                var weights = Nmf.RoughWeights(data, rank, rough);
                var activations = NonNegativeLeastSquares.Activations(weights, data, FoldTolerance, MostHeldOutSweeps);
                vafs.Add(Matrices.Vaf(data, new Synergies(weights, activations).Reconstruct()));
            }
        }

        return vafs.Mean();
    }

    /// <summary>Percentile intervals of the weights, from repetitions drawn with replacement. Each as <c>[synergy][muscle]</c>.</summary>
    public (double[][] Low, double[][] High) WeightIntervals(IReadOnlyList<double[][]> cycles, Synergies fitted, int draws)
    {
        var drawnWeights = BootstrapWeights(cycles, fitted, draws);
        double[] QuantilesOf(int synergy, double share) =>
            [.. fitted.Weights[synergy].Select((_, muscle) => drawnWeights.Select(weights => weights[synergy][muscle]).Quantile(share))];
        double[][] Quantiles(double share) => [.. Enumerable.Range(0, fitted.Rank).Select(synergy => QuantilesOf(synergy, share))];
        return (Quantiles(LowQuantile), Quantiles(HighQuantile));
    }

    private CycleFit FitTogether(IReadOnlyList<double[][]> cycles, int rank)
    {
        var data = Arrange(cycles);
        var result = Nmf.Fit(data, rank, options, threads);
        var cyclesInData = data[0].Length / cycles[0][0].Length;
        var meanActivations = Matrices.Mean(Matrices.Split(result.Synergies.Activations, cyclesInData));
        var synergies = result.Synergies with { Activations = meanActivations };
        return new(result with { Synergies = synergies.InOrderOfTime() }, data, result.Synergies.Reconstruct());
    }

    /// <summary>Each repetition's own synergies are matched to those of the mean cycle, and averaged.</summary>
    private CycleFit FitEach(IReadOnlyList<double[][]> cycles, int rank)
    {
        var results = cycles.Select(cycle => Nmf.Fit(cycle, rank, options, threads)).ToList();
        var template = Nmf.Fit(Matrices.Mean(cycles), rank, options, threads).Synergies;
        var matched = results.ConvertAll(result => result.Synergies.MatchedTo(template));
        var mean = new Synergies(
            Matrices.Mean(matched.ConvertAll(synergies => synergies.Weights)),
            Matrices.Mean(matched.ConvertAll(synergies => synergies.Activations)));
        var summary = new NmfResult(
            mean.WithPeaksOfOne().InOrderOfTime(),
            results.TrueForAll(result => result.HasConverged),
            results.Min(result => result.LowestVaf),
            results.Average(result => result.RestartSimilarity));
        return new(summary, Arrange(cycles), Matrices.Join(matched.ConvertAll(synergies => synergies.Reconstruct())));
    }

    /// <summary>As <c>[draw][synergy][muscle]</c>.</summary>
    private double[][][] BootstrapWeights(IReadOnlyList<double[][]> cycles, Synergies fitted, int draws)
    {
        double[][] Refit(double[][] data) => Nmf.Refit(data, fitted.Weights, options).MatchedTo(fitted).Weights;
        var weightsOfCycles = input == SynergyInput.PerCycle ? cycles.Select(Refit).ToList() : null;
        double[][] WeightsOf(List<int> sample)
        {
            if (weightsOfCycles is null)
            {
                return Refit(Arrange(sample.ConvertAll(cycle => cycles[cycle])));
            }

            var mean = Matrices.Mean(sample.ConvertAll(cycle => weightsOfCycles[cycle]));
            return (fitted with { Weights = mean }).WithPeaksOfOne().Weights;
        }

        // The samples are drawn before the threads start, so that their number changes nothing.
        var random = new Random(options.Seed);
        var samples = Enumerable.Range(0, draws).Select(_ => cycles.Select(_ => random.Next(cycles.Count)).ToList()).ToList();
        var weights = new double[draws][][];
        Parallel.For(0, draws, new ParallelOptions { MaxDegreeOfParallelism = threads }, draw => weights[draw] = WeightsOf(samples[draw]));
        return weights;
    }

    private double[][] Arrange(IReadOnlyList<double[][]> cycles) =>
        input == SynergyInput.MeanCycle ? Matrices.Mean(cycles) : Matrices.Join(cycles);
}
