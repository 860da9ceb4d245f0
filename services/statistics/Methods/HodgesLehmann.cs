using Biomech.Contracts.V1;

namespace Biomech.Statistics.Methods;

/// <summary>The shift that a rank test estimates, with the distribution-free interval of untied data (Hodges and Lehmann 1963).</summary>
internal static class HodgesLehmann
{
    private const string Name = "Hodges-Lehmann difference";

    // From here on the normal approximation is used, as in R's wilcox.test.
    private const int MostForExactInterval = 50;

    /// <summary>The median of the means of all pairs of differences.</summary>
    public static Estimate? Paired(double[] differences)
    {
        double[] halves = [.. differences.Select(difference => difference / 2).Order()];
        var n = (double)halves.Length;
        var count = n * (n + 1) / 2;
        var outside = n < MostForExactInterval
            ? Outside(SignedRank.Distribution([.. Enumerable.Range(1, halves.Length)], (int)count / 2))
            : Math.Floor((count / 2) - (Tails.Z975 * Math.Sqrt(count * ((2 * n) + 1) / 12)));
        return Of(count, outside, limit => (SumsUpTo(halves, halves, limit) + halves.Count(half => half + half <= limit)) / 2);
    }

    /// <summary>The median of all differences between a first and a second value.</summary>
    public static Estimate? Unpaired(double[] first, double[] second)
    {
        double[] sorted = [.. first.Order()];
        double[] negated = [.. second.Select(value => -value).Order()];
        var count = (double)first.Length * second.Length;
        var total = first.Length + second.Length;
        var fewer = Math.Min(first.Length, second.Length);
        var outside = Math.Max(first.Length, second.Length) < MostForExactInterval
            ? Outside(RankSum.Distribution([.. Enumerable.Range(1, total)], fewer)[(fewer * (fewer + 1) / 2)..])
            : Math.Floor((count / 2) - (Tails.Z975 * Math.Sqrt(count * (total + 1) / 12)));
        return Of(count, outside, limit => SumsUpTo(sorted, negated, limit));
    }

    /// <summary>How many of the lowest statistics together are less likely than 2.5%.</summary>
    private static int Outside(double[] probabilities)
    {
        var sum = 0.0;
        var count = 0;
        foreach (var probability in probabilities)
        {
            sum += probability;
            if (sum >= Tails.EachTail - Descriptives.Noise)
            {
                break;
            }

            count++;
        }

        return count;
    }

    private static Estimate? Of(double count, double outside, Func<double, long> countUpTo)
    {
        double At(double place) => Smallest(limit => countUpTo(limit) >= place);
        var median = (At(Math.Floor((count + 1) / 2)) + At(Math.Ceiling((count + 1) / 2))) / 2;
        return outside < 1 ? Estimate.Of(Name, median) : Estimate.Of(Name, median, At(outside), At(count + 1 - outside));
    }

    private static long SumsUpTo(double[] rising, double[] alsoRising, double limit)
    {
        var count = 0L;
        var within = alsoRising.Length;
        foreach (var value in rising)
        {
            while (within > 0 && value + alsoRising[within - 1] > limit)
            {
                within--;
            }

            count += within;
        }

        return count;
    }

    /// <summary>Bisects the doubles themselves, whose bits are ordered as they are, so that the n² pairs are never listed.</summary>
    private static double Smallest(Func<double, bool> suffices)
    {
        static double ValueOf(long place) => Math.Sign(place) * BitConverter.Int64BitsToDouble(Math.Abs(place));
        var high = BitConverter.DoubleToInt64Bits(double.MaxValue);
        for (var low = -high; low < high;)
        {
            var middle = (low >> 1) + (high >> 1) + (low & high & 1);
            if (suffices(ValueOf(middle)))
            {
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }

        return ValueOf(high);
    }
}
