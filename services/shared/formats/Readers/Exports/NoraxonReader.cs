using System.Text.RegularExpressions;
using Biomech.Contracts.V1;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers.Exports;

/// <summary>
/// The CSV exports of Noraxon MR: one table, or a file for each channel. Newer ones open with a row of keys over a row of values,
/// and older ones with a key and its value on each line.
/// </summary>
internal sealed partial class NoraxonReader : IFormatReader
{
    /// <summary>The name of the only channel of a file, which leaves the muscle to the file's name.</summary>
    public const string LoneChannel = "value";

    public bool Recognises(FileProbe file) => HeaderLine(file) > 0
        && (KeysLine(file) >= 0 || (file.FindLine(OldHeader().IsMatch) > 0 && file.FindLine(OldFrequency().IsMatch) >= 0));

    public FileContent Read(FileProbe file)
    {
        var headerAt = HeaderLine(file);
        var dialect = Dialect.Sniff([.. file.Lines.Skip(headerAt)]);
        var above = file.Lines.Take(headerAt).Select(dialect.Split).Where(row => row.Any(cell => cell != "")).ToList();
        var keysAt = above.FindIndex(row => row.Any(cell => Spelling.Same(cell, "time_units")));
        var facts = keysAt >= 0 && keysAt + 1 < above.Count
            ? above[keysAt].Zip(above[keysAt + 1]).ToList()
            : above.ConvertAll(row => (First: row[0], Second: row.ElementAtOrDefault(1) ?? ""));
        string Fact(string key) => facts.Find(fact => Spelling.Same(fact.First, key)).Second ?? "";

        var names = dialect.Split(file.Lines[headerAt]);
        string[] units = [Fact("time_units"), .. names.Skip(1).Select(_ => Fact("units"))];
        var table = DelimitedReader.ReadRows(file, dialect, headerAt + 1, names, units).WithStatedRate(Dialect.NumberIn(Fact("frequency")));
        var rows = table.Channels[0].Values.Length;

        // The "name" of a whole record is often the person's, so only a single channel's is used.
        var ownName = Spelling.Same(Fact("type"), "signal") && Fact("name") != "" ? Fact("name") : null;
        var muscles = table.Channels.Where(IsMuscle).Select(channel =>
            new KnownSignal(SignalKind.Emg, Spelling.Same(channel.Name, LoneChannel) ? ownName : channel.BareName, [channel]));
        return table with
        {
            Format = "noraxon-mr",
            Signals = KnownSignals.NamedApart([.. muscles, .. InertialColumns.Find(table.Channels)]),
            Warnings = rows < Dialect.NumberIn(Fact("count"))
                ? [.. table.Warnings, $"The file may be cut short: it has {rows} rows where its header says {Fact("count")}."]
                : table.Warnings,
        };
    }

    private static bool IsMuscle(FileChannel channel) =>
        KnownSignals.IsLiveVoltage(channel) && Units.Convert(SignalKind.Emg, channel.Unit) == Units.Convert(SignalKind.Emg, "uV")
        && !OtherVoltage().IsMatch(channel.Name);

    private static int KeysLine(FileProbe file) => file.FindLine(Keys().IsMatch);

    private static int HeaderLine(FileProbe file) => file.FindLine(TimeFirst().IsMatch);

    [GeneratedRegex(@"time_units\W+begin_time", RegexOptions.IgnoreCase)]
    private static partial Regex Keys();

    [GeneratedRegex(@"^\W*time\b", RegexOptions.IgnoreCase)]
    private static partial Regex TimeFirst();

    [GeneratedRegex(@"^\W*Time,s\b", RegexOptions.IgnoreCase)]
    private static partial Regex OldHeader();

    [GeneratedRegex(@"^\W*Frequency\b", RegexOptions.IgnoreCase)]
    private static partial Regex OldFrequency();

    [GeneratedRegex(@"\b(e[ck]g|sync)", RegexOptions.IgnoreCase)]
    private static partial Regex OtherVoltage();
}
