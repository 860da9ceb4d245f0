using System.Text.Json;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Formats.Export;

namespace Biomech.Formats.Bids;

/// <summary>Writes the EMG and motion files of BIDS, each with its sidecars.</summary>
internal static class BidsDataFiles
{
    private const double MicrovoltsPerMillivolt = 1000;

    // A volt in microvolts fills the seven digits that an EDF header has for a negative limit.
    private const double MostMillivoltsAsMicrovolts = 1000;

    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true, NewLine = "\n" };

    public static void WriteJson(string path, object content)
    {
        using var stream = OutputPaths.Create(path);
        JsonSerializer.Serialize(stream, content, Indented);
    }

    public static void WriteTable(string path, Table table)
    {
        using var stream = OutputPaths.Create(path);
        CsvWriter.Write(table, stream, isBids: true);
    }

    /// <param name="stem">The path without its suffix.</param>
    /// <param name="signals">All on one grid.</param>
    public static string WriteEmg(string stem, string task, IReadOnlyList<LoadedSignal> signals)
    {
        var table = new Table("channels", "name", "type", "units", "target_muscle", "group", "reference");
        var channels = new List<(string Label, string Unit, double[] Values)>();
        foreach (var (signal, values) in signals.SelectMany(loaded => loaded.Channels.Select(values => (loaded.Signal, values))))
        {
            var unit = EdfUnit(signal, values);
            var isArray = signal.Kind == SignalKind.EmgArray;
            var label = !isArray && IsLabel(signal.Name) && !channels.Exists(other => Spelling.Same(other.Label, signal.Name))
                ? signal.Name
                : $"ch-{channels.Count + 1}";
            var inUnit = unit == "uV" ? Array.ConvertAll(values, millivolts => MicrovoltsPerMillivolt * millivolts) : values;
            channels.Add((label, unit, inUnit));
            if (isArray)
            {
                table.Add(label, "EMG", unit, null, signal.Name, null);
            }
            else
            {
                table.Add(label, "EMG", unit, signal.Name, null, "bipolar");
            }
        }

        var grid = signals[0].Grid;
        using (var stream = OutputPaths.Create($"{stem}_emg.bdf"))
        {
            BdfWriter.Write(stream, grid.RateHz, channels);
        }

        WriteTable($"{stem}_channels.tsv", table);
        WriteJson($"{stem}_emg.json", new
        {
            TaskName = task,
            SamplingFrequency = grid.RateHz,
            RecordingDuration = grid.Length / grid.RateHz,
            RecordingType = "continuous",
            EMGChannelCount = channels.Count,
            EMGReference = signals.Any(loaded => loaded.Signal.Kind == SignalKind.EmgArray) ? "ChannelSpecific" : "Bipolar",
            EMGPlacementScheme = "Other",
            EMGPlacementSchemeDescription = "Not recorded; see the study's protocol and target_muscle in channels.tsv.",
            PowerLineFrequency = "n/a",
            SoftwareFilters = "n/a",
        });
        return $"{stem}_emg.bdf";
    }

    /// <inheritdoc cref="WriteEmg"/>
    public static string WriteMotion(string stem, string task, IReadOnlyList<LoadedSignal> signals)
    {
        var table = new Table("channels", "name", "component", "type", "tracked_point", "units", BidsMotion.KindColumn);
        foreach (var signal in signals.Select(loaded => loaded.Signal))
        {
            var (_, type, components) = Array.Find(BidsMotion.Vectors, vector => vector.Kind == signal.Kind);
            var kind = SettingNames.Of(signal.Kind);
            var unit = signal.Unit == "m/s2" ? "m/s^2" : signal.Unit;
            foreach (var component in components ?? [""])
            {
                var name = component == "" ? signal.Name : $"{signal.Name}_{kind}_{component}";
                table.Add(name, component, type ?? (signal.Kind == SignalKind.Angle ? "JNTANG" : "MISC"), signal.Name, unit, kind);
            }
        }

        var grid = signals[0].Grid;
        var columns = signals.SelectMany(loaded => loaded.Channels).ToList();
        using (var stream = OutputPaths.Create($"{stem}_motion.tsv"))
        {
            using var rows = new CsvWriter(stream, isBids: true);
            for (var row = 0; row < grid.Length; row++)
            {
                columns.ForEach(column => rows.Number(column[row]));
                rows.EndRow();
            }
        }

        WriteTable($"{stem}_channels.tsv", table);
        WriteJson($"{stem}_motion.json", new
        {
            TaskName = task,
            SamplingFrequency = grid.RateHz,
            RecordingDuration = grid.Length / grid.RateHz,
            MotionChannelCount = columns.Count,
            MissingValues = "n/a",
        });
        return $"{stem}_motion.tsv";
    }

    /// <summary>Microvolts are what EDF readers expect, and unless the values are huge they use the header's few digits best.</summary>
    private static string EdfUnit(Signal signal, double[] values)
    {
        if (signal.Unit != "mV")
        {
            return "counts";
        }

        return values.Any(millivolts => Math.Abs(millivolts) > MostMillivoltsAsMicrovolts) ? "mV" : "uV";
    }

    private static bool IsLabel(string name) =>
        name.Length is > 0 and <= BdfWriter.LongestLabel && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_');
}
