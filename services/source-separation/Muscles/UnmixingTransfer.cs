using Biomech.Contracts.V1;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.SourceSeparation.Muscles;

/// <summary>Carries one run's unmixing over to another, whose usable electrodes may differ.</summary>
internal static class UnmixingTransfer
{
    /// <summary>
    /// Each component's weights on the other run's channels. Just dropping the weight of a lost electrode would undo the
    /// cancellation of the other sources, so the weights are then solved afresh from the mixing on the electrodes that remain.
    /// </summary>
    public static double[][] Weights(SeparatedSources fitted, IList<int> channels)
    {
        var shared = fitted.Channels.Where(channels.Contains).ToList();
        var hasLostSome = shared.Count > 0 && shared.Count < fitted.Channels.Count;
        var weights = hasLostSome ? SolvedOn(shared, fitted) : [.. fitted.Components.Select(component => component.Unmixing.ToArray())];
        var places = channels.Select(channel => shared.IndexOf(channel)).ToArray();
        return Array.ConvertAll(weights, row => Array.ConvertAll(places, place => place < 0 ? 0 : row[place]));
    }

    private static double[][] SolvedOn(List<int> channels, SeparatedSources fitted)
    {
        var mixing = channels
            .Select(fitted.Channels.IndexOf)
            .Select(row => fitted.Components.Select(component => component.Mixing[row]));
        return Matrix<double>.Build.DenseOfRows(mixing).PseudoInverse().ToRowArrays();
    }
}
