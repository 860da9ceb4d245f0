using MathNet.Numerics.Statistics;

namespace Biomech.Statistics.Comparisons;

/// <summary>The one value of an observation, such as a participant, under one set of levels.</summary>
/// <param name="Unit">Equal for the values that a paired test pairs.</param>
internal sealed record Reading(string Unit, IReadOnlyList<Observation> Rows, double Value, Pooling Pooling)
{
    public string this[string column] => Rows[0][column];

    /// <summary>For a change: the two readings that it lies between.</summary>
    public (Reading From, Reading To)? Ends { get; init; }

    public IEnumerable<string> Flags => Rows.SelectMany(row => row.Flags);

    /// <summary>Each pooled cell weighs the same. NaN when no row has a number.</summary>
    public double MeanOf(Func<Observation, double> number) => Pooling.CellsOf(Rows)
        .Select(cell => cell.Select(number).Where(double.IsFinite).Mean())
        .Where(double.IsFinite).Mean();

    public double[] MeanCurve()
    {
        var cells = Pooling.CellsOf(Rows);
        return [.. Rows[0].Curve.Select((_, point) => cells.Average(cell => cell.Average(row => row.Curve[point])))];
    }

    /// <summary>Each once, in order.</summary>
    public static IEnumerable<string> FlagsOf(IEnumerable<Reading> readings) =>
        readings.SelectMany(reading => reading.Flags).Distinct().Order(StringComparer.Ordinal);
}
