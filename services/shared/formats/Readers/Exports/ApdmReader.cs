using System.Text.RegularExpressions;
using Biomech.Contracts.V1;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers.Exports;

/// <summary>
/// The CSV exports of APDM's Opal sensors. One names its columns like <c>Wrist/Acceleration/X</c> and is a plain table. "Format 7"
/// spreads those names over three rows, and is read here.
/// </summary>
internal sealed partial class ApdmReader : IFormatReader
{
    private const int HeaderRows = 3;

    // In the first row, a sensor's label stands so many cells after its serial number.
    private const int LabelOffset = 3;

    public static bool IsOwnColumn(string name) => OwnColumn().IsMatch(name);

    public static FileContent Describe(FileContent table)
    {
        var orientations = table.Channels.GroupBy(channel => OrientationColumn().Match(channel.Name).Groups[1].Value)
            .Where(parts => parts.Key != "" && parts.Count() == 4 && parts.All(part => part.Values.Any(double.IsFinite)))
            .Select(parts => new KnownSignal(SignalKind.Orientation, parts.Key, [.. parts]));
        var sensors = InertialColumns.Find(table.Channels)
            .Select(signal => signal with { Name = signal.Channels[0].Name.Split('/')[0] });
        return table with { Format = "apdm-csv", Signals = KnownSignals.NamedApart([.. sensors, .. orientations]) };
    }

    public bool Recognises(FileProbe file) => file.Lines is [var first, _, _, _, ..] && FormatSeven().IsMatch(first);

    public FileContent Read(FileProbe file)
    {
        var dialect = Dialect.Sniff(file.Lines);
        var rows = file.Lines.Take(HeaderRows).Select(line => new TextRow(0, dialect.Split(line))).ToList();
        var (sensors, quantities, axes) = (rows[0], rows[1], rows[2]);
        List<string> names = ["Time"];
        List<string> units = ["us"];
        var sensor = "";
        var quantity = "";
        for (var column = 1; column < axes.Cells.Length; column++)
        {
            if (quantities[column] != "")
            {
                quantity = quantities[column];
            }

            if (Spelling.Same(quantities[column], "Accelerometer"))
            {
                sensor = sensors[column + LabelOffset] is { Length: > 0 } label ? label : sensors[column];
            }

            names.Add($"{sensor}/{quantity}/{axes[column]}".TrimEnd('/'));
            units.Add(Spelling.Fold(quantity) switch
            {
                "accelerometer" => "m/s2",
                "gyroscope" => "rad/s",
                "magnetometer" => "uT",
                _ => "",
            });
        }

        return Describe(DelimitedReader.ReadRows(file, dialect, HeaderRows, [.. names], [.. units]));
    }

    [GeneratedRegex(@"^\W*Format=7\b", RegexOptions.IgnoreCase)]
    private static partial Regex FormatSeven();

    [GeneratedRegex("./Angular Velocity/X$", RegexOptions.IgnoreCase)]
    private static partial Regex OwnColumn();

    [GeneratedRegex("^(.+)/Orientation/(Scalar|[SXYZ])$", RegexOptions.IgnoreCase)]
    private static partial Regex OrientationColumn();
}
