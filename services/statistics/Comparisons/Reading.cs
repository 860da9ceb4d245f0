using MathNet.Numerics.Statistics;

namespace Biomech.Statistics.Comparisons;

/// <summary>The one value of an observation, such as a participant, under one set of levels.</summary>
/// <param name="Unit">Equal for the values that a paired test pairs.</param>
internal sealed record Reading(string Unit, IReadOnlyList<Observation> Rows, double Value, Pooling Pooling)
{
    public string this[string column] => Rows[0][column];

    /// <summary>NaN when no row has one.</summary>
    public double Number(string column) => Pooling.CellsOf(Rows)
        .Select(cell => cell.Select(row => row.Number(column)).Where(double.IsFinite).Mean())
        .Where(double.IsFinite).Mean();

    public double[] MeanCurve()
    {
        var cells = Pooling.CellsOf(Rows);
        return [.. Rows[0].Curve.Select((_, point) => cells.Average(cell => cell.Average(row => row.Curve[point])))];
    }
}
