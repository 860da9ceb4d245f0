using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Numerics;
using Biomech.SourceSeparation.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.SourceSeparation.Separators;

/// <summary>From channels to sources: whitening, the chosen separator from one or more starts, then a fixed order and sign.</summary>
internal static class Separation
{
    // The means of log cosh y and of y⁴ for a standard Gaussian y.
    private const double GaussianLogCosh = 0.3745672075;
    private const double GaussianFourthMoment = 3;

    // Our own limit for a usable covariance.
    private const int MinSamplesPerComponent = 25;

    /// <summary>At least one sample for each angle to be estimated, and enough for a covariance.</summary>
    public static int SamplesNeeded(int components) => Math.Max(MinSamplesPerComponent * components, components * components / 2);

    /// <summary>
    /// Replaces centred channels by sources of unit variance, in order of the variance that they explain, each with its largest
    /// electrode weight positive.
    /// </summary>
    public static (SeparatedSources Sources, Whitening Whitening) RunInPlace(
        SampleBlocks data, SourceSeparationSettings settings, Machine machine)
    {
        var wanted = settings.Components == 0 ? data.Rows : Math.Min(settings.Components, data.Rows);
        if (data.PresentCount < SamplesNeeded(wanted))
        {
            throw new BadInputException(
                $"Too few samples: {wanted} components need at least {SamplesNeeded(wanted)}, but the channels have {data.PresentCount} "
                + "in common. Record for longer, or lower source-separation.components.");
        }

        var whitening = Whitening.Fit(data, settings.Components, machine);
        if (whitening.Rank == 0)
        {
            throw new BadInputException("Every channel of the array is flat after filtering. Check the columns under 'from'.");
        }

        LinearPasses.Transform(whitening.Forward, data, data, machine);
        var starts = RunStarts(data, settings, machine);
        var best = starts.OrderByDescending(start => start.HasConverged).ThenByDescending(start => start.Contrast).First();
        var weights = best.Unmixing.Weights;
        var mixing = whitening.Backward.Times(weights.Inverse()).ToColumnArrays();
        var unmixing = weights.Times(whitening.Forward).ToRowArrays();
        var stability = settings.Restarts > 1 && starts.Count > 1 ? Stability(best, starts) : null;

        var sources = new SeparatedSources { Rank = whitening.Rank, Starts = starts.Count, Contrast = best.Contrast };
        var ordered = new List<Vector<double>>();
        var variances = Array.ConvertAll(mixing, column => column.Sum(weight => weight * weight));
        foreach (var row in Enumerable.Range(0, data.Rows).OrderByDescending(row => variances[row]))
        {
            var sign = Math.Sign(mixing[row].MaxBy(Math.Abs));
            var state = best.Unmixing.States[row];
            ordered.Add(sign * weights.Row(row));
            sources.Components.Add(new SourceComponent
            {
                Mixing = { mixing[row].Select(weight => sign * weight) },
                Unmixing = { unmixing[row].Select(weight => sign * weight) },
                VariancePercent = 100 * variances[row] / whitening.TotalVariance,
                ExcessKurtosis = best.Means.FourthPowers[row] - GaussianFourthMoment,
                Iterations = state.Iterations,
                LastChange = state.Change,
                Status = state.Status(settings.Tolerance),
            });
            if (stability is not null)
            {
                sources.Components[^1].Stability = stability[row];
            }
        }

        LinearPasses.Transform(Matrix<double>.Build.DenseOfRowVectors(ordered), data, data, machine);
        return (sources, whitening);
    }

    private static List<Start> RunStarts(SampleBlocks data, SourceSeparationSettings settings, Machine machine)
    {
        var ignoresStart = settings.Method is SeparationMethod.Sobi or SeparationMethod.Wasobi or SeparationMethod.Jade;
        var startsOnce = ignoresStart || settings.Tolerance == 0;
        var fewest = startsOnce ? 1 : settings.Restarts;
        var most = startsOnce ? 1 : settings.Restarts + settings.Retries;
        var random = new Random(settings.Seed);
        var starts = new List<Start>();
        using var pass = new LikelihoodPass(data, withDerivatives: false, machine);
        while (starts.Count < fewest || (starts.Count < most && !starts.Exists(start => start.HasConverged)))
        {
            var unmixing = Separate(data, SmallMatrices.RandomRotation(data.Rows, random), settings, machine);
            var converged = unmixing.States.All(state => state.Status(settings.Tolerance) != ComponentStatus.NotConverged);
            starts.Add(new(unmixing, pass.Run(unmixing.Weights), converged));
        }

        return starts;
    }

    private static Unmixing Separate(SampleBlocks data, Matrix<double> start, SourceSeparationSettings settings, Machine machine) =>
        settings.Method switch
        {
            SeparationMethod.FasticaDeflation => FastIca.Deflation(data, start, settings, machine),
            SeparationMethod.Picard => Picard.Fit(data, start, orthogonal: true, settings, machine),
            SeparationMethod.Infomax => Picard.Fit(data, start, orthogonal: false, settings, machine),
            SeparationMethod.Sobi => Sobi.Fit(Sobi.LaggedCovariances(data, settings.Lags, machine), data.PresentCount, settings, machine),
            SeparationMethod.Wasobi =>
                Wasobi.Fit(Sobi.LaggedCovariances(data, settings.Lags, machine), data.PresentCount, settings, machine),
            SeparationMethod.Jade => Jade.Fit(data, settings, machine),
            _ => FastIca.Symmetric(data, start, settings, machine),
        };

    /// <summary>On whitened data, the correlation of two components is the inner product of their weights.</summary>
    private static double[] Stability(Start best, List<Start> starts)
    {
        var stability = new double[best.Unmixing.States.Length];
        foreach (var other in starts.Where(start => !ReferenceEquals(start, best)))
        {
            var similarity = best.Unmixing.Weights.Times(other.Unmixing.Weights.Transpose()).PointwiseAbs().ToRowArrays();
            foreach (var (row, partner) in Assignment.Maximise(similarity).Index())
            {
                stability[row] += similarity[row][partner] / (starts.Count - 1);
            }
        }

        return stability;
    }

    private sealed record Start(Unmixing Unmixing, ComponentMeans Means, bool HasConverged)
    {
        public double Contrast => Means.LogCosh.Sum(mean => Math.Pow(mean - GaussianLogCosh, 2));
    }
}
