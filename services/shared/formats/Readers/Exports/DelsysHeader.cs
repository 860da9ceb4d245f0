using System.Text.RegularExpressions;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers.Exports;

internal sealed record DelsysColumn(int Index, int? TimeIndex, string Sensor, string Quantity, string? Unit, double? RateHz)
{
    public double? StatedSamples { get; init; }
}

/// <summary>The lines above a Delsys table, in the forms that EMGworks and the versions of Trigno Discover write.</summary>
internal sealed partial record DelsysHeader(string Format, Dialect Dialect, int FirstDataLine, int Width, List<DelsysColumn> Columns)
{
    // Trigno sensors send a whole number of samples in each frame.
    private const double FrameS = 0.0135;

    // Generous bounds on the lines that name the program, and on those that describe the columns.
    private const int TitleLines = 5;
    private const int MostHeaderRows = 20;

    public int? MarkerColumn { get; init; }

    public static bool Recognises(FileProbe file) => IsDiscover(file) || file.Lines.Any(EmgWorksNames().IsMatch);

    public static DelsysHeader Read(FileProbe file) => IsDiscover(file) ? Discover(file) : EmgWorks(file);

    private static bool IsDiscover(FileProbe file) =>
        file.Lines.Take(TitleLines).Any(line => line.Contains("Trigno Discover", StringComparison.OrdinalIgnoreCase));

    private static DelsysHeader EmgWorks(FileProbe file)
    {
        var namesAt = file.FindLine(EmgWorksNames().IsMatch);
        var dialect = Dialect.Sniff([.. file.Lines.Skip(namesAt)]);
        var names = dialect.Split(file.Lines[namesAt]);
        var labels = file.Lines.Take(namesAt).Select(line => Label().Match(line)).Where(label => label.Success).ToList();
        var columns = new List<DelsysColumn>();
        var timeIndex = 0;
        foreach (var (index, cell) in names.Index().Where(cell => cell.Item != ""))
        {
            if (TimeName().IsMatch(cell))
            {
                timeIndex = index;
                continue;
            }

            var (name, unit) = SplitSuffix(cell) is (var bare, { } suffix) && Units.IsKnown(suffix) ? (bare, suffix) : (cell, null);
            var label = labels.Find(line => Spelling.Same(line.Groups["name"].Value, name))?.Groups;
            var colon = name.LastIndexOf(':');
            columns.Add(new DelsysColumn(
                index, timeIndex, colon < 0 ? "sensor" : name[..colon], name[(colon + 1)..].Trim(), unit ?? label?["unit"].Value,
                Dialect.NumberIn(label?["rate"].Value))
            {
                StatedSamples = Dialect.NumberIn(label?["points"].Value),
            });
        }

        return new DelsysHeader("delsys-emgworks", dialect, namesAt + 1, names.Length, columns);
    }

    private static DelsysHeader Discover(FileProbe file)
    {
        var dialect = Dialect.Sniff(file.Lines);
        var lengthAt = file.FindLine(line => line.Contains("Collection Length", StringComparison.OrdinalIgnoreCase));
        var rows = file.Lines.Skip(lengthAt + 1).Take(MostHeaderRows).Select(dialect.Split)
            .TakeWhile(row => !row.Any(cell => dialect.TryParse(cell, out _))).ToList();
        var filled = rows.FindAll(row => row.Any(cell => cell != ""));
        var names = filled.Skip(1)
            .FirstOrDefault(row => !row.Any(cell => cell.StartsWith("sensor mode", StringComparison.OrdinalIgnoreCase)));
        if (lengthAt < 0 || names is null)
        {
            throw new InvalidDataException("Its header lacks the rows of sensors and channels.");
        }

        var lengthS = Dialect.NumberIn(dialect.Split(file.Lines[lengthAt]).ElementAtOrDefault(1));
        var rates = filled.Find(row => row.Any(Rate().IsMatch)) ?? [];
        var markerColumn = filled.Select(row => row.AsSpan().IndexOf(["Type", "Name", "Label"])).Max();
        var columns = new List<DelsysColumn>();
        var sensor = "";
        var timeIndex = (int?)null;
        foreach (var (index, cell) in names.Index().Where(cell => cell.Item != "" && (markerColumn < 0 || cell.Index < markerColumn)))
        {
            if (filled[0].ElementAtOrDefault(index) is { Length: > 0 } nextSensor)
            {
                sensor = nextSensor;
            }

            if (cell.Contains("Time Series", StringComparison.OrdinalIgnoreCase))
            {
                timeIndex = index;
                continue;
            }

            // Before version 1.5, a rounded rate stands where the unit does later.
            var (quantity, suffix) = SplitSuffix(cell);
            var roundedHz = RateIn(suffix);
            var rateHz = RateIn(rates.ElementAtOrDefault(index)) ?? Unrounded(roundedHz);
            columns.Add(new DelsysColumn(index, timeIndex, sensor, quantity, roundedHz is null ? suffix : FixedUnit(quantity), rateHz)
            {
                StatedSamples = KnownSignals.IsLabelledEmg(quantity) ? lengthS * rateHz : null,
            });
            timeIndex = null;
        }

        return new DelsysHeader("delsys-trigno-discover", dialect, lengthAt + 1 + rows.Count, filled.Max(row => row.Length), columns)
        {
            MarkerColumn = markerColumn < 0 ? null : markerColumn,
        };
    }

    private static (string Name, string? Suffix) SplitSuffix(string cell) =>
        Suffix().Match(cell) is { Success: true } match ? (cell[..match.Index].TrimEnd(), match.Groups[1].Value) : (cell, null);

    private static double? RateIn(string? cell) => Dialect.NumberIn(Rate().Match(cell ?? "").Groups[1].Value) is > 0 and var hz ? hz : null;

    private static double? Unrounded(double? rateHz)
    {
        var roundedHz = rateHz ?? 0;
        var exactHz = Math.Round(roundedHz * FrameS) / FrameS;
        return exactHz > 0 && Math.Abs(exactHz - roundedHz) < 1 ? exactHz : rateHz;
    }

    private static string? FixedUnit(string quantity) => quantity.Split(' ')[0].ToUpperInvariant() switch
    {
        "EMG" or "EKG" => "mV",
        "ACC" => "g",
        "GYRO" => "deg/s",
        _ => null,
    };

    [GeneratedRegex(@"^\W*X ?\[s\][^:]*:", RegexOptions.IgnoreCase)]
    private static partial Regex EmgWorksNames();

    [GeneratedRegex(@"^X ?\[s\]", RegexOptions.IgnoreCase)]
    private static partial Regex TimeName();

    [GeneratedRegex(
        @"Label: (?<name>.+?) Sampling frequency: (?<rate>\S+) Number of points: (?<points>\d+) .*?Unit: (?<unit>.*?) Domain Unit",
        RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex Label();

    [GeneratedRegex(@"[\[(]([^\[\]()]+)[\])]$")]
    private static partial Regex Suffix();

    [GeneratedRegex(@"^([\d.,]+)\s*Hz$", RegexOptions.IgnoreCase)]
    private static partial Regex Rate();
}
