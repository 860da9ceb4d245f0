using System.Numerics.Tensors;
using Biomech.Contracts.V1;
using Biomech.Numerics;

namespace Biomech.EmgProcessing.Arrays;

/// <summary>How far a channel is from Gaussian, which decides whether ICA can separate it.</summary>
internal static class AmplitudeDensities
{
    // For a figure only. The number is odd, so that one bin is centred on the mean.
    private const int Bins = 81;
    private const double LimitSd = 4;

    public static AmplitudeDensity Of(string name, double[] samples)
    {
        var present = Array.FindAll(samples, double.IsFinite);
        var density = new double[Bins];
        if (present.Length > 1 && TensorPrimitives.StdDev<double>(present) is > 0 and var deviation)
        {
            const double binWidth = 2 * LimitSd / Bins;
            var mean = TensorPrimitives.Average<double>(present);
            foreach (var sample in present)
            {
                var bin = (((sample - mean) / deviation) + LimitSd) / binWidth;
                if (bin is >= 0 and < Bins)
                {
                    density[(int)bin] += 1 / (binWidth * present.Length);
                }
            }
        }

        return new AmplitudeDensity { Name = name, LimitSd = LimitSd, Density = { density }, ExcessKurtosis = Kurtosis.Excess(present) };
    }
}
