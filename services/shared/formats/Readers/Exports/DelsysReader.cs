using System.Text.RegularExpressions;
using Biomech.Contracts.V1;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers.Exports;

/// <summary>The CSV exports of Delsys EMGworks and Trigno Discover, whose columns are each packed from the top at their own rate.</summary>
internal sealed partial class DelsysReader : IFormatReader
{
    // The header's count comes from a rounded length and rate, so a whole file may fall a little short of it.
    private const double WholeShare = 0.99;

    private static readonly (SignalKind Kind, string Word)[] Vectors =
        [(SignalKind.Acc, "ACC"), (SignalKind.Gyr, "GYRO"), (SignalKind.Mag, "MAG")];

    public bool Recognises(FileProbe file) => DelsysHeader.Recognises(file);

    public FileContent Read(FileProbe file)
    {
        var header = DelsysHeader.Read(file);
        var table = NumberTable.Read(file, header.Dialect, header.FirstDataLine, header.Width);
        var found = header.Columns.Select(column => (Column: column, Channel: Channel(table, column))).ToList();
        if (found.Exists(entry => entry.Channel.Values.Length < (WholeShare * entry.Column.StatedSamples) - 1))
        {
            table.Warnings.Add("The file may be cut short: it has fewer samples than its header says.");
        }

        return new FileContent(header.Format, [.. found.Select(entry => entry.Channel)])
        {
            Signals = KnownSignals.NamedApart(found.GroupBy(entry => entry.Column.Sensor).SelectMany(sensor => Signals([.. sensor]))),
            Events = [.. Markers(file, header)],
            Warnings = table.Warnings,
        };
    }

    private static FileChannel Channel(NumberTable table, DelsysColumn column)
    {
        var channel = table.Channel(column.Index, $"{column.Sensor}: {column.Quantity}", column.Unit, new ChannelTiming(column.RateHz)) with
        {
            Aliases = [column.Quantity, $"{SerialNumber().Replace(column.Sensor, "")}: {column.Quantity}"],
        };
        var values = channel.Values;
        if (column.TimeIndex is not { } timeIndex)
        {
            return channel with { Values = values[..(Array.FindLastIndex(values, value => !double.IsNaN(value)) + 1)] };
        }

        // Some versions fill a column up with zeros after its end.
        var timesS = table[timeIndex];
        var end = Math.Max(Array.FindLastIndex(timesS, timeS => Math.Abs(timeS) > 0) + 1, Math.Min(1, timesS.Length));
        double[] Stamped(double[] cells) => [.. cells.Take(end).Where((_, row) => double.IsFinite(timesS[row]))];
        return channel with
        {
            Values = Stamped(values),
            Timing = ChannelTiming.Stated(column.RateHz, Stamped(timesS)),
            Fault = channel.Fault ?? table.FaultOf(timeIndex),
        };
    }

    private static IEnumerable<KnownSignal> Signals(List<(DelsysColumn Column, FileChannel Channel)> sensor)
    {
        var name = SerialNumber().Replace(sensor[0].Column.Sensor, "");
        List<FileChannel> Matching(string word) =>
        [
            .. sensor.Where(entry => entry.Column.Quantity.StartsWith(word, StringComparison.OrdinalIgnoreCase)
                && !entry.Column.Quantity.Contains("RMS", StringComparison.OrdinalIgnoreCase) && entry.Channel.Unit != "%")
                .Select(entry => entry.Channel),
        ];

        var muscles = Matching("EMG");
        return muscles
            .Select((muscle, index) => new KnownSignal(SignalKind.Emg, muscles.Count == 1 ? name : $"{name}_{index + 1}", [muscle]))
            .Concat(Vectors.Select(vector => new KnownSignal(vector.Kind, name, Matching(vector.Word)))
                .Where(signal => signal.Channels.Count == 3));
    }

    /// <summary>Discover lists its markers beside the first rows, as type, name, label and time.</summary>
    private static IEnumerable<Event> Markers(FileProbe file, DelsysHeader header)
    {
        if (header.MarkerColumn is not { } first)
        {
            yield break;
        }

        using var rows = RowReader.Open(file.Open(), header.Dialect, header.FirstDataLine);
        while (rows.MoveNext() && rows.Cells().Skip(first).ToArray() is [_, var name, var label, var time, ..]
            && Dialect.NumberIn(time) is { } onsetS)
        {
            yield return new Event { OnsetS = onsetS, TrialType = label == "" ? name : label };
        }
    }

    [GeneratedRegex(@"\s*\(\d+\)$")]
    private static partial Regex SerialNumber();
}
