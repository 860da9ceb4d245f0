using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Biomech.EmgProcessing.Activity;

/// <summary>Whether slower movements also vary more: the line of the durations' SD against their mean, over the tasks (Urra).</summary>
internal sealed record DurationVariability(double Slope, double RSquared, double F, double P)
{
    /// <summary>A line passes through two points exactly.</summary>
    public const int MinPointsOfALine = 3;

    // Durations that differ by less than this differ only by rounding.
    private const double MinSpreadS = 1e-9;

    /// <summary>Null when the tasks are too few, or too much alike, for a line.</summary>
    public static DurationVariability? Of(IReadOnlyList<(double Mean, double Sd)> tasks)
    {
        var meansS = tasks.Select(task => task.Mean).ToArray();
        var sdsS = tasks.Select(task => task.Sd).ToArray();
        if (tasks.Count < MinPointsOfALine || meansS.StandardDeviation() < MinSpreadS || sdsS.StandardDeviation() < MinSpreadS)
        {
            return null;
        }

        var rSquared = Math.Min(1, GoodnessOfFit.RSquared(meansS, sdsS));
        var residualDf = tasks.Count - 2;
        var f = rSquared * residualDf / (1 - rSquared);
        var p = double.IsFinite(f) ? 1 - FisherSnedecor.CDF(1, residualDf, f) : 0;
        return new(Fit.Line(meansS, sdsS).B, rSquared, f, p);
    }
}
