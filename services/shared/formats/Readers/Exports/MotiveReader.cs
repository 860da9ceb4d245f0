using System.Text.RegularExpressions;
using Biomech.Contracts.V1;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers.Exports;

/// <summary>
/// The CSV export of OptiTrack Motive: a line of settings, then rows that give each column's type, owner, quantity and axis.
/// </summary>
internal sealed partial class MotiveReader : IFormatReader
{
    private sealed record Column(string Type, string Owner, string Quantity, string Axis);

    public bool Recognises(FileProbe file) => file.FindLine(Settings().IsMatch) >= 0;

    public FileContent Read(FileProbe file)
    {
        var settingsAt = file.FindLine(Settings().IsMatch);
        var axesAt = file.FindLine(AxesRow().IsMatch);
        Damage.Unless(axesAt > settingsAt, "Its header is incomplete.");
        var dialect = Dialect.Sniff([.. file.Lines.Skip(axesAt)]);
        var rows = file.Lines.Take(axesAt + 1).Skip(settingsAt).Select(line => new TextRow(0, dialect.Split(line)))
            .Where(row => row.Cells.Any(cell => cell != "")).ToList();
        if (rows is not [var settings, var types, var owners, .., var quantities, var axes])
        {
            throw file.Error("this Motive export does not name its columns; export it again with the header information.");
        }

        string Setting(string key) => settings.Cells.SkipWhile(cell => !Spelling.Same(cell, key)).ElementAtOrDefault(1) ?? "";
        var skeletons = owners.Cells.Where((owner, index) => Spelling.Same(types[index], "Bone") && !owner.Contains(':'))
            .Select(bone => bone[..(bone.LastIndexOf('_') + 1)]).Distinct().ToList();
        var columns = axes.Cells.Select((axis, index) => new Column(
            Spelling.Fold(types[index]), WithoutPerson(owners[index], skeletons), Spelling.Fold(quantities[index]), axis)).ToList();
        var units = columns.Select(column => column.Quantity == "position" ? Setting("Length Units") : "");
        var table = DelimitedReader.ReadRows(file, dialect, axesAt + 1, [.. columns.Select(NameOf)], [.. units])
            .WithStatedRate(Dialect.NumberIn(Setting("Export Frame Rate")));

        var isGlobal = !Spelling.Same(Setting("Coordinate Space"), "Local");
        var signals = table.Channels.Index().Take(columns.Count)
            .GroupBy(channel => (columns[channel.Index] with { Axis = "" }, owners[channel.Index]), channel => channel.Item)
            .SelectMany(parts => SignalOf(parts.Key.Item1, [.. parts], isGlobal));
        return table with { Format = "optitrack-motive", Signals = KnownSignals.NamedApart(signals), Frame = EarthFrame.YUp };
    }

    /// <summary>A skeleton is named for the person, and older versions join it to its bones and markers by an underscore.</summary>
    private static string WithoutPerson(string owner, List<string> skeletons) =>
        skeletons.Find(name => name != "" && owner.StartsWith(name, StringComparison.Ordinal)) is { } skeleton
            ? owner[skeleton.Length..]
            : KnownSignals.WithoutSubject(owner);

    private static string NameOf(Column column) => column switch
    {
        { Quantity: "" } => column.Axis,
        { Type: "marker", Quantity: "position" } => $"{column.Owner}.{column.Axis}",
        _ => $"{column.Owner}.{column.Type}.{column.Quantity}.{column.Axis}".TrimEnd('.'),
    };

    private static IEnumerable<KnownSignal> SignalOf(Column column, List<FileChannel> parts, bool isGlobal) => (column, parts) switch
    {
        _ when column.Owner.StartsWith("Unlabeled", StringComparison.OrdinalIgnoreCase) => [],
        ({ Type: "marker", Quantity: "position" }, _) => KnownSignals.Marker(column.Owner, parts),
        ({ Type: "rigid_body", Quantity: "rotation" }, [var x, var y, var z, var w]) when isGlobal && w.Values.Any(double.IsFinite) =>
            [new KnownSignal(SignalKind.Orientation, column.Owner, [w, x, y, z])],
        _ => [],
    };

    [GeneratedRegex(@"^\W*Format Version\W.*Frame Rate", RegexOptions.IgnoreCase)]
    private static partial Regex Settings();

    [GeneratedRegex(@"^\W*Frame\W+Time", RegexOptions.IgnoreCase)]
    private static partial Regex AxesRow();
}
