using System.Numerics.Tensors;
using Biomech.Contracts.V1;
using MathNet.Numerics;

namespace Biomech.Statistics.Methods;

/// <summary>
/// Compares two sets of curves by the largest |t| along the movement, against its distribution under relabelling, so that the
/// chance of any false stretch is alpha (Nichols and Holmes 2002).
/// </summary>
internal static class CurvePermutation
{
    // Relabellings that mirror the observed one must count as at least as extreme, whatever the rounding.
    private const double Slack = 1e-9;

    public static (TestResult Test, List<MovementStretch> Stretches) Test(
        double[][] first, double[][] second, bool paired, StatisticsSettings settings)
    {
        NotTestableException.ThrowIf(
            Math.Min(first.Length, second.Length) < 2,
            $"each level needs 2 complete curves, and they have {first.Length} and {second.Length}");
        var rows = Standardised(first, second, paired);
        var n = rows.Length;
        var points = rows[0].Length;

        // Each point has unit length over the rows, so |t| rises with the size of one weighted sum.
        var sums = new double[points];
        var observed = new double[points];
        double Largest(double[] weights, double[] into)
        {
            Array.Clear(into);
            for (var row = 0; row < n; row++)
            {
                TensorPrimitives.MultiplyAdd(rows[row], weights[row], into, into);
            }

            return Descriptives.Magnitude(into);
        }

        double[] labels = [.. rows.Select((_, row) => row < first.Length ? 1.0 : 0)];
        var peak = Largest(labels, observed);
        var arrangements = paired ? Math.Pow(2, n) : Math.Round(Math.Exp(SpecialFunctions.BinomialLn(n, first.Length)));
        var isExact = arrangements <= settings.Permutations + 1;
        var relabellings = isExact ? Every(n, paired ? null : first.Length) : Drawn(labels, paired, settings);
        double[] maxima = [.. relabellings.Select(weights => Largest(weights, sums))];
        double P(double size) => (double)maxima.Count(maximum => maximum >= Math.Abs(size) - Slack) / maxima.Length;

        var at = TensorPrimitives.IndexOfMaxMagnitude<double>(observed);
        var varianceShare = paired ? 1.0 / n : (1.0 / first.Length) + (1.0 / second.Length);
        var df = paired ? n - 1 : n - 2;
        var t = TOf(peak * peak * varianceShare, df);
        var signedT = Math.CopySign(t, observed[at]);
        var isMirrored = paired || first.Length == second.Length;
        var differs = Array.ConvertAll(observed, size => P(size) < settings.Alpha);
        var test = new TestResult
        {
            N = n,
            Method = $"largest |t| over {(isExact ? "all " : "")}{maxima.Length} {(paired ? "sign flips" : "relabellings")}",
            StatisticName = "max |t|",
            Statistic = double.IsFinite(t) ? t : null,
            P = P(peak),
            PMin = (isExact && isMirrored ? 2.0 : 1.0) / maxima.Length,
            Estimate = Estimate.Of("mean difference at the peak", first.Average(curve => curve[at]) - second.Average(curve => curve[at])),
            Effect = paired
                ? Estimate.Of("Cohen's dz at the peak", signedT / Math.Sqrt(n))
                : Estimate.Of("Cohen's d at the peak", signedT * Math.Sqrt(varianceShare)),
        }.With(("peak_percent", Percent(at, points)), ("percent_different", 100.0 * differs.Count(point => point) / points));
        return (test, Stretches(differs));
    }

    /// <summary>NaN where the labels explain the values wholly.</summary>
    private static double TOf(double rSquared, int df) =>
        rSquared < 1 - Descriptives.Noise ? Math.Sqrt(df * rSquared / (1 - rSquared)) : double.NaN;

    private static double Percent(int point, int points) => 100.0 * point / Math.Max(1, points - 1);

    /// <summary>The pairs' differences, or all curves less their mean, scaled to unit length at each point that varies.</summary>
    private static double[][] Standardised(double[][] first, double[][] second, bool paired)
    {
        double[][] rows = paired
            ? [.. first.Zip(second, Descriptives.Differences)]
            : [.. first.Concat(second).Select(curve => curve.ToArray())];
        var varies = false;
        for (var point = 0; point < rows[0].Length; point++)
        {
            var centre = paired ? 0 : rows.Average(row => row[point]);
            var column = Array.ConvertAll(rows, row => Descriptives.Difference(row[point], centre));
            var length = TensorPrimitives.Norm<double>(column);
            varies |= length > 0;
            for (var row = 0; row < rows.Length; row++)
            {
                rows[row][point] = length > 0 ? column[row] / length : 0;
            }
        }

        NotTestableException.ThrowIf(!varies, "the curves do not differ at any point");
        return rows;
    }

    /// <summary>Every pattern of signs, or every choice of so many rows. The one array is reused.</summary>
    private static IEnumerable<double[]> Every(int n, int? chosen)
    {
        var weights = new double[n];
        IEnumerable<double[]> From(int row, int? left) => row == n ? [weights] : Options(row, left).SelectMany(weight =>
        {
            weights[row] = weight;
            return From(row + 1, left - weight);
        });
        int[] Options(int row, int? left) => left switch
        {
            null => [1, -1],
            0 => [0],
            _ when left == n - row => [1],
            _ => [1, 0],
        };
        return From(0, chosen);
    }

    /// <summary>The observed labels, then random ones.</summary>
    private static IEnumerable<double[]> Drawn(double[] labels, bool paired, StatisticsSettings settings)
    {
        var random = new Random(settings.Seed);
        var weights = labels.ToArray();
        yield return weights;
        for (var draw = 0; draw < settings.Permutations; draw++)
        {
            if (paired)
            {
                random.GetItems([1.0, -1.0], weights.AsSpan());
            }
            else
            {
                random.Shuffle(weights);
            }

            yield return weights;
        }
    }

    private static List<MovementStretch> Stretches(bool[] differs)
    {
        var stretches = new List<MovementStretch>();
        foreach (var point in Enumerable.Range(0, differs.Length).Where(point => differs[point]))
        {
            if (point == 0 || !differs[point - 1])
            {
                stretches.Add(new MovementStretch { FromPercent = Percent(point, differs.Length) });
            }

            stretches[^1].ToPercent = Percent(point, differs.Length);
        }

        return stretches;
    }
}
