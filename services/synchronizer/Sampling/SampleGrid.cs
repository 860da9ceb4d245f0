using Biomech.Numerics;

namespace Biomech.Synchronizer.Sampling;

/// <summary>Where a file's rows belong on a regular grid of their own clock.</summary>
/// <param name="Slots">Each row's place on the grid, from 0. Null when row i is simply at place i.</param>
internal sealed record SampleGrid(double StartS, double RateHz, int Length, int[]? Slots)
{
    /// <summary>A step back of more than this is a clock or counter that was restarted, not a late packet.</summary>
    public const double LongestDelayS = 0.25;

    /// <summary>A step forward of more than this is a clock that was set, not a pause.</summary>
    public const double LongestPauseS = 3600;

    /// <summary>A sensor that is worn for days may be off for a whole one.</summary>
    public const double LongestPauseInWearS = 86_400;

    /// <summary>The places at which the clock or counter jumped, and rows were taken to follow without a break.</summary>
    public IReadOnlyList<int> Jumps { get; init; } = [];

    /// <summary>
    /// Set when the rows keep to no one rate: for each sample of the grid, the fractional place that has its time, or NaN in a gap.
    /// </summary>
    public double[]? Sources { get; init; }

    public bool MovesRows => Slots is not null || Sources is not null;

    /// <param name="places">Counted from the first row, whose time is <paramref name="firstRowS"/>.</param>
    public static SampleGrid Of(int[] places, double firstRowS, double rateHz, IReadOnlyList<int> jumps)
    {
        var first = places.Min();
        var isInOrder = places.Index().All(row => row.Item == row.Index);
        var slots = isInOrder ? null : Array.ConvertAll(places, place => place - first);
        return new SampleGrid(firstRowS + (first / rateHz), rateHz, places.Max() - first + 1, slots) { Jumps = jumps };
    }

    /// <summary>The same rows on a grid of this rate, given the time of each place.</summary>
    /// <param name="longestStepS">Places that are further apart have a gap between them.</param>
    public SampleGrid Resampled(double[] placeTimesS, double rateHz, double longestStepS)
    {
        const double toleranceSamples = 1e-3;
        var sources = new double[(int)(((placeTimesS[^1] - placeTimesS[0]) * rateHz) + toleranceSamples) + 1];
        var place = 0;
        for (var sample = 0; sample < sources.Length; sample++)
        {
            var timeS = placeTimesS[0] + (sample / rateHz);
            while (place + 2 < placeTimesS.Length && placeTimesS[place + 1] <= timeS)
            {
                place++;
            }

            var stepS = placeTimesS[place + 1] - placeTimesS[place];
            var share = stepS > 0 ? Math.Clamp((timeS - placeTimesS[place]) / stepS, 0, 1) : 0;
            var isBesideRow = Math.Min(share, 1 - share) * stepS * rateHz < 0.5;
            var acrossGap = isBesideRow ? place + Math.Round(share) : double.NaN;
            sources[sample] = stepS > longestStepS ? acrossGap : place + share;
        }

        return this with { StartS = placeTimesS[0], RateHz = rateHz, Sources = sources };
    }

    /// <summary>Rows in their places, with NaN where there is none. Of two rows for one place, the first is kept.</summary>
    /// <param name="interpolates">Whether a sample between two rows lies between their values, or takes the nearer row's.</param>
    public double[] Place(double[] rows, bool interpolates = true)
    {
        var placed = InSlots(rows);
        return Sources is null
            ? placed
            : Array.ConvertAll(Sources, source => Resampling.At(placed, interpolates ? source : Math.Round(source)));
    }

    private double[] InSlots(double[] rows)
    {
        if (Slots is null)
        {
            return rows;
        }

        var placed = Stretches.Missing(Length);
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
