namespace Biomech.Statistics.Methods;

/// <param name="Ranks">From 1, with tied values sharing their mean rank.</param>
/// <param name="Ties">The sum of t³ - t over the sizes t of the ties.</param>
internal sealed record Ranking(double[] Ranks, double Ties)
{
    /// <summary>Values that differ only by floating-point noise tie, whatever their unit.</summary>
    /// <param name="magnitudes">For differences: the size of the numbers that each came from, which sets its noise.</param>
    public static Ranking Of(double[] values, double[]? magnitudes = null)
    {
        magnitudes ??= values;
        var sorted = (double[])values.Clone();
        var order = Enumerable.Range(0, values.Length).ToArray();
        Array.Sort(sorted, order);
        double NoiseAt(int place) => Descriptives.Noise * Math.Abs(magnitudes[order[place]]);
        bool Tie(int lower, int higher) => sorted[higher] - sorted[lower] <= Math.Max(NoiseAt(lower), NoiseAt(higher));

        var ranks = new double[values.Length];
        var ties = 0.0;
        for (int start = 0, end = 1; start < sorted.Length; start = end++)
        {
            while (end < sorted.Length && Tie(start, end))
            {
                end++;
            }

            ties += Math.Pow(end - start, 3) - (end - start);
            for (var place = start; place < end; place++)
            {
                ranks[order[place]] = (start + end + 1) / 2.0;
            }
        }

        return new Ranking(ranks, ties);
    }

    /// <summary>Twice each rank, which is whole, in rising order.</summary>
    public int[] Doubled() => [.. Ranks.Select(rank => (int)(2 * rank)).Order()];
}
