using Biomech.Formats.Text;

namespace Biomech.Formats.Readers.Exports;

/// <summary>LabVIEW measurement files (.lvm): segments of a header and rows, with no, one or a time column for each channel.</summary>
internal sealed class LabViewReader : IFormatReader
{
    private const string TimeName = "X_Value";
    private const string Signature = "LabVIEW Measurement";

    // LabVIEW writes a step with six decimals, which matters for steps below this.
    private const int StepDecimals = 6;
    private const double ShortStepS = 0.01;

    public bool Recognises(FileProbe file) => file.Lines is [var first, ..] && first.StartsWith(Signature, StringComparison.Ordinal);

    public FileContent Read(FileProbe file)
    {
        var separator = file.Lines.Any(line => line.StartsWith("Separator,", StringComparison.Ordinal)) ? ',' : '\t';
        var body = file.Lines.SkipWhile(line => !line.StartsWith(TimeName, StringComparison.Ordinal)).Skip(1);
        var cells = body.SelectMany(line => line.Split(separator));
        var hasComma = cells.Any(cell => cell.Contains(',') && Dialect.NumberIn(cell) is not null);
        var (table, header) = ReadSegments(file, new Dialect(separator, hasComma) { HasQuotes = false });

        var channels = new List<FileChannel>();
        var timings = new Dictionary<int, ChannelTiming>();
        var timeIndex = 0;
        foreach (var (index, name) in header[TimeName].Index())
        {
            if (name == TimeName)
            {
                timeIndex = index;
            }
            else if (name != "" && !(name == "Comment" && header[TimeName].Skip(index + 1).All(rest => rest == "")))
            {
                string? Field(string key) => header.GetValueOrDefault(key)?.ElementAtOrDefault(index);
                var stepS = Dialect.NumberIn(Field("Delta_X"));
                if (!timings.ContainsKey(timeIndex) && table[timeIndex].Any(double.IsFinite))
                {
                    timings[timeIndex] = Stamped(table[timeIndex], stepS);
                }

                var timing = timings.GetValueOrDefault(timeIndex) ?? Regular(stepS, Dialect.NumberIn(Field("X0")) ?? 0, table.Warnings);
                channels.Add(table.Channel(index, name, Field("Y_Unit_Label"), timing));
            }
        }

        return new FileContent("labview-lvm", channels)
        {
            Signals = KnownSignals.LabelledEmg(channels),
            Warnings = [.. table.Warnings.Distinct()],
        };
    }

    /// <summary>The rows of all segments, and the first segment's header lines by their first cell.</summary>
    private static (NumberTable Table, Dictionary<string, string[]> Header) ReadSegments(FileProbe file, Dialect dialect)
    {
        using var rows = RowReader.Open(file.Open(), dialect);
        var header = new Dictionary<string, string[]>();
        var table = (NumberTable?)null;
        var isInRows = false;
        var statedRows = 0.0;
        while (rows.MoveNext())
        {
            if (isInRows && rows.FirstCell is not ("Channels" or "Notes" or Signature or TimeName or ['*', ..]))
            {
                table?.Add(rows);
                continue;
            }

            var cells = rows.Cells();
            if (cells is ["Samples", var count, ..])
            {
                statedRows += Dialect.NumberIn(count) ?? 0;
            }

            isInRows = cells[0] == TimeName || (cells[0] == "***End_Special***" && table is not null);
            if (table is null)
            {
                header[cells[0]] = cells;
                table = isInRows ? new NumberTable(file, cells.Length + 1) : null;
            }
            else if (cells[0] is TimeName or "Delta_X" or "Y_Unit_Label" && !cells.SequenceEqual(header.GetValueOrDefault(cells[0], cells)))
            {
                throw file.Error(
                    $"the segment at line {rows.Line} has other channels or another rate than the first; export it by itself.");
            }
        }

        if (isInRows)
        {
            table?.DropCutRow(dialect);
        }
        else
        {
            table?.Warnings.Add("The file is cut short inside a segment's header; the segments before it are read.");
        }

        table?.WarnIfFewerThan(statedRows);
        return (table ?? throw new InvalidDataException("It ends inside its header."), header);
    }

    /// <summary>A loop that writes one row at a time states a step of 1, whatever its pace.</summary>
    private static ChannelTiming Stamped(double[] timesS, double? stepS) =>
        stepS > 0 && ChannelTiming.Stated(SampleRate.OfStep(stepS.Value), timesS) is { TimesS: null } regular
            ? regular
            : ChannelTiming.FromStamps(timesS);

    private static ChannelTiming Regular(double? stepS, double startS, List<string> warnings)
    {
        if (stepS is not (> 1e-12 and var step))
        {
            return ChannelTiming.Unknown;
        }

        var rateHz = SampleRate.OfStep(step);
        if (step < ShortStepS && Math.Round(step, StepDecimals) == step && !double.IsInteger(rateHz))
        {
            warnings.Add($"The time step is rounded to {step} s, which gives {rateHz:G6} Hz; give the exact rate as 'rate_hz'.");
        }

        return new ChannelTiming(rateHz, startS);
    }
}
