using Biomech.Contracts.V1;

namespace Biomech.SynergyAnalysis.Factorisation;

internal sealed record NmfOptions(
    int Restarts = 20,
    int Seed = 1,
    double Tolerance = 1e-6,
    int MaxIterations = 2000,
    NmfSolver Solver = NmfSolver.Hals);

/// <param name="LowestVaf">Of the poorest start.</param>
/// <param name="RestartSimilarity">The mean scalar product of the kept synergies with those of the other starts. NaN for one start.</param>
internal sealed record NmfResult(Synergies Synergies, bool HasConverged, double LowestVaf, double RestartSimilarity);

/// <summary>Non-negative matrix factorisation in the least-squares sense, from seeded random starts.</summary>
internal static class Nmf
{
    // Our own choices. The start that is kept is refined to this share of the tolerance.
    private const double PolishingFactor = 1e-3;

    // Starts are compared to these decimals, so that a processor's last digits never choose among them.
    private const int SimilarityDecimals = 4;
    private const int FitDecimals = 9;

    // A refit needs only rough activations to start from.
    private const double StartingTolerance = 1e-3;
    private const int StartingSweeps = 20;

    /// <param name="data">As <c>[muscle][point]</c>, not negative and not all zero.</param>
    public static NmfResult Fit(double[][] data, int rank, NmfOptions options, int threads = 1)
    {
        var (matrix, peak) = Normalised(data);
        var runs = Starts(matrix, rank, options, threads);

        // Different synergies can fit equally well, and rounding must not choose among them: the most typical start is kept.
        var least = runs.Min(run => run.Progress.Unexplained);
        var tied = runs.Where(run => run.Progress.Unexplained <= least + options.Tolerance).ToList();
        var centre = Matrices.Mean(tied.ConvertAll(run => run.WeightsInOrderOf(tied[0])));
        var best = tied.MinBy(run => -Math.Round(run.SimilarityTo(centre), SimilarityDecimals))!;
        var similarity = runs.Where(run => !ReferenceEquals(run, best))
            .Select(run => run.SimilarityTo(best.UnitWeights))
            .DefaultIfEmpty(double.NaN)
            .Average();
        var polished = Solve(matrix, best.Weights, best.Activations, options with { Tolerance = options.Tolerance * PolishingFactor });
        var hasConverged = best.Progress.HasConverged || polished.Progress.HasConverged;
        return new(polished.ToSynergies(peak), hasConverged, 1 - runs.Max(run => run.Progress.Unexplained), similarity);
    }

    /// <summary>The best start's weights as they are, for the many fits of a resampling.</summary>
    public static double[][] RoughWeights(double[][] data, int rank, NmfOptions options) =>
        Starts(Normalised(data).Matrix, rank, options, threads: 1)
            .MinBy(run => Math.Round(run.Progress.Unexplained, FitDecimals))!
            .Weights.ToArrays();

    /// <summary>One fit that starts from given weights, for data that resemble those they came from.</summary>
    public static Synergies Refit(double[][] data, double[][] weights, NmfOptions options)
    {
        var (matrix, peak) = Normalised(data);
        var activations = new RowMatrix(NonNegativeLeastSquares.Activations(weights, matrix.ToArrays(), StartingTolerance, StartingSweeps));
        return Solve(matrix, new RowMatrix(weights), activations, options with { Solver = NmfSolver.Hals }).ToSynergies(peak);
    }

    private static Run[] Starts(RowMatrix data, int rank, NmfOptions options, int threads)
    {
        var source = new Random(options.Seed);
        var seeds = Enumerable.Range(0, options.Restarts).Select(_ => source.Next()).ToArray();
        var runs = new Run[seeds.Length];
        Parallel.For(0, runs.Length, new ParallelOptions { MaxDegreeOfParallelism = threads }, index =>
        {
            var random = new Random(seeds[index]);
            var weights = Uniform(rank, data.Rows, highest: 1, random);
            var activations = Uniform(rank, data.Columns, highest: 1.0 / rank, random);
            runs[index] = Solve(data, weights, activations, options);
        });
        return runs;
    }

    /// <summary>Scaled to a peak of 1 and rounded to single precision, so that the data's unit leaves no trace in the fit.</summary>
    private static (RowMatrix Matrix, double Peak) Normalised(double[][] data)
    {
        var peak = Math.Max(data.Max(Enumerable.Max), double.Epsilon);
        return (new RowMatrix([.. data.Select(row => Array.ConvertAll(row, value => (double)(float)(value / peak)))]), peak);
    }

    private static RowMatrix Uniform(int rows, int columns, double highest, Random random)
    {
        var matrix = new RowMatrix(rows, columns);
        for (var row = 0; row < rows; row++)
        {
            foreach (ref var value in matrix[row])
            {
                value = highest * random.NextDouble();
            }
        }

        return matrix;
    }

    private static Run Solve(RowMatrix data, RowMatrix weights, RowMatrix activations, NmfOptions options)
    {
        var problem = new NmfProblem(data, weights.Rows);
        var progress = new FitProgress(options.Tolerance, options.MaxIterations);
        if (options.Solver == NmfSolver.Hals)
        {
            ExtrapolatedHals.Improve(problem, weights, activations, progress);
        }
        else
        {
            ClassicSolvers.Improve(options.Solver, problem, weights, activations, progress);
        }

        return new Run(weights, activations, progress);
    }

    private sealed record Run(RowMatrix Weights, RowMatrix Activations, FitProgress Progress)
    {
        public double[][] UnitWeights => field ??= Array.ConvertAll(Weights.ToArrays(), Matrices.UnitLength);

        public double SimilarityTo(double[][] weights) => Matching.Of(weights, UnitWeights, Matching.ScalarProduct).MeanScore;

        public double[][] WeightsInOrderOf(Run other) =>
            Array.ConvertAll(Matching.Of(other.UnitWeights, UnitWeights, Matching.ScalarProduct).Partners, partner => UnitWeights[partner]);

        public Synergies ToSynergies(double peak)
        {
            var inDataUnits = Array.ConvertAll(Activations.ToArrays(), row => Array.ConvertAll(row, value => value * peak));
            return new Synergies(Weights.ToArrays(), inDataUnits).WithPeaksOfOne();
        }
    }
}
