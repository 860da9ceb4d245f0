using Biomech.Formats.Text;

namespace Biomech.Formats.Readers.Exports;

/// <summary>The <c>key=</c> lines above one block of a LabChart export.</summary>
internal sealed class LabChartBlock
{
    private readonly Dictionary<string, TextRow> _rows = new(StringComparer.OrdinalIgnoreCase);

    public string[] Titles => [.. Row("ChannelTitle=").Cells.Reverse().SkipWhile(title => title == "").Reverse()];

    /// <summary>NaN when the block gives none.</summary>
    public double IntervalS
    {
        get
        {
            var (size, unit) = SizeAndUnit(Row("Interval=")[0]);
            return size * Units.SecondsPer(unit ?? "s") ?? double.NaN;
        }
    }

    /// <summary>When the block began, in seconds since the start of a spreadsheet's calendar.</summary>
    public double? BeganS => Dialect.NumberIn(Row("ExcelDateTime=")[0]) * ClockText.SecondsPerDay;

    public void Add(string[] cells) => _rows[cells[0]] = new TextRow(0, cells[1..]);

    /// <summary>A channel that was converted has a unit of its own. Any other has a star there, and the unit of its range.</summary>
    public string? UnitOf(int channel) => Row("UnitName=") switch
    {
        var names when names.Cells.Length == 0 || names[channel] == "*" => SizeAndUnit(Row("Range=")[channel]).Unit,
        var names => names[channel] is { Length: > 0 } unit ? unit : null,
    };

    private static (double? Size, string? Unit) SizeAndUnit(string cell)
    {
        var parts = cell.Split(' ', 2, StringSplitOptions.TrimEntries);
        return (Dialect.NumberIn(parts[0]), parts.ElementAtOrDefault(1));
    }

    private TextRow Row(string key) => _rows.GetValueOrDefault(key) ?? new TextRow(0, []);
}
