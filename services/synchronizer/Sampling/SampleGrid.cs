namespace Biomech.Synchronizer.Sampling;

/// <summary>Where a file's rows belong on a regular grid of their own clock.</summary>
/// <param name="Slots">Each row's place on the grid, from 0. Null when row i is simply at place i.</param>
internal sealed record SampleGrid(double StartS, double RateHz, int Length, int[]? Slots)
{
    /// <summary>A step back of more than this is a clock or counter that was restarted, not a late packet.</summary>
    public const double LongestDelayS = 0.25;

    /// <summary>A step forward of more than this is a clock that was set, not a pause.</summary>
    public const double LongestPauseS = 3600;

    /// <summary>The places at which the clock or counter jumped, and rows were taken to follow without a break.</summary>
    public IReadOnlyList<int> Jumps { get; init; } = [];

    /// <summary>The RMS distance of the time stamps from the grid.</summary>
    public double StampErrorS { get; init; }

    /// <param name="places">Counted from the first row, whose time is <paramref name="firstRowS"/>.</param>
    public static SampleGrid Of(int[] places, double firstRowS, double rateHz, IReadOnlyList<int> jumps)
    {
        var first = places.Min();
        var isInOrder = places.Index().All(row => row.Item == row.Index);
        var slots = isInOrder ? null : Array.ConvertAll(places, place => place - first);
        return new SampleGrid(firstRowS + (first / rateHz), rateHz, places.Max() - first + 1, slots) { Jumps = jumps };
    }

    /// <summary>Rows in their places, with NaN where there is none. Of two rows for one place, the first is kept.</summary>
    public double[] Place(double[] rows)
    {
        if (Slots is null)
        {
            return rows;
        }

        var placed = Numerics.Stretches.Missing(Length);
        for (var row = rows.Length - 1; row >= 0; row--)
        {
            if (double.IsFinite(rows[row]))
            {
                placed[Slots[row]] = rows[row];
            }
        }

        return placed;
    }
}
