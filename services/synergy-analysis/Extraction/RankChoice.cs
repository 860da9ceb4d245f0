using MathNet.Numerics;

namespace Biomech.SynergyAnalysis.Extraction;

/// <summary>Rules for the number of synergies. Each takes a measure of fit at the ranks 1, 2, 3...</summary>
internal static class RankChoice
{
    /// <summary>The lowest rank that reaches the threshold, else the highest.</summary>
    public static int ByVaf(IReadOnlyList<double> vaf, double threshold) =>
        Math.Min(vaf.Count, vaf.TakeWhile(value => value < threshold).Count() + 1);

    /// <summary>The lowest rank from which a straight line fits R² with at most this mean squared error (Cheung 2005).</summary>
    public static int ByLinearR2(IReadOnlyList<double> r2, double meanSquaredError)
    {
        var rank = 1;
        while (rank < r2.Count - 1 && !IsStraight([.. r2.Skip(rank - 1)], meanSquaredError))
        {
            rank++;
        }

        return rank;
    }

    private static bool IsStraight(double[] values, double meanSquaredError)
    {
        var steps = Generate.LinearRange(0, values.Length - 1);
        var line = Fit.LineFunc(steps, values);
        return steps.Zip(values, (step, value) => Math.Pow(line(step) - value, 2)).Average() <= meanSquaredError;
    }
}
