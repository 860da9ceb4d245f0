using System.Globalization;
using System.Text.RegularExpressions;
using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Formats.Text;

namespace Biomech.Formats.Studies;

internal static partial class EventsTable
{
    private const string LabelPrefix = "label_";

    private sealed record OwnColumns(int Onset, int Duration, int Type)
    {
        public bool Contains(int column) => column == Onset || column == Duration || column == Type;
    }

    /// <summary>Reads a BIDS-style table, in order of onset.</summary>
    /// <param name="unnamedType">For rows without a type, which BIDS allows. Null to require one.</param>
    public static List<Event> Read(string path, Problems problems, string? unnamedType = null)
    {
        var table = TextTable.Read(path, "onset");
        var own = new OwnColumns(
            table.Require("onset"),
            table.Require("duration"),
            unnamedType is null ? table.Require("trial_type") : table.Find("trial_type"));
        foreach (var label in table.Columns.Select(Spelling.Fold).Where(name => name.StartsWith(LabelPrefix, StringComparison.Ordinal)))
        {
            problems.Try(() => StudyFile.LabelName(label[LabelPrefix.Length..], message => new($"{path}, column '{label}': {message}")));
        }

        double SecondsPer(int column) => table.UnitOf(column) is { } stated
            ? Units.SecondsPer(stated) ?? throw new BadInputException($"{path}: '{stated}' is not a unit of time; use s or ms.")
            : 1;
        var scales = (Onset: SecondsPer(own.Onset), Duration: SecondsPer(own.Duration));
        var events = problems.TryEach(table.Rows, row => ToEvent(table, row, own, scales, unnamedType));
        if (scales.Onset != 1 && table.Columns.Any(IsMark))
        {
            throw new BadInputException($"{path}: a table with mark_ columns must give all its times in seconds.");
        }

        return [.. events.OrderBy(entry => entry.OnsetS)];
    }

    /// <summary>The same event on a clock that reads so many seconds more.</summary>
    public static Event Later(Event entry, double seconds)
    {
        double Moved(double timeS) => seconds == 0 ? timeS : Math.Round(timeS + seconds, 9);
        var moved = entry.Clone();
        moved.OnsetS = Moved(entry.OnsetS);
        foreach (var (name, text) in entry.Columns.Where(column => seconds != 0 && IsMark(column.Key)))
        {
            moved.Columns[name] = Dialect.NumberIn(text) is { } timeS ? Moved(timeS).ToString(CultureInfo.InvariantCulture) : text;
        }

        return moved;
    }

    /// <summary>Respells each type as the protocol does, and warns of those that it does not know.</summary>
    public static void MatchToProtocol(Recording recording)
    {
        var tasks = recording.Protocol?.Tasks.Keys ?? [];
        var unknown = new SortedSet<string>(StringComparer.Ordinal);
        foreach (var entry in recording.Events)
        {
            if (IsCalibration(entry.TrialType))
            {
                entry.TrialType = Spelling.Fold(entry.TrialType).Replace('_', '-');
            }
            else if (tasks.FirstOrDefault(task => Spelling.Same(entry.TrialType, task)) is { } task)
            {
                entry.TrialType = task;
            }
            else if (tasks.Count > 0)
            {
                unknown.Add(entry.TrialType);
            }
        }

        recording.Warnings.Add(unknown.Select(type =>
            $"The event type '{type}' is not a task of the protocol (the nearest is '{Spelling.Nearest(type, tasks)}'), " +
            "so it is analysed without any task's settings."));
    }

    public static bool IsCalibration(string trialType) => Calibration().IsMatch(trialType);

    private static bool IsMark(string column) => Spelling.Fold(column).StartsWith("mark_", StringComparison.Ordinal);

    private static Event ToEvent(
        TextTable table, TextRow row, OwnColumns own, (double Onset, double Duration) scales, string? unnamedType)
    {
        var onsetS = table.Number(row, own.Onset) * scales.Onset;
        var durationS = table.Number(row, own.Duration) * scales.Duration;
        var type = row[own.Type] is "" or "n/a" ? unnamedType : row[own.Type];
        var fault = (onsetS, durationS, type) switch
        {
            (double.NaN, _, _) => "'onset' is empty; give the time in seconds.",
            (_, < 0, _) => "'duration' is negative; give the length in seconds.",
            (_, _, null) => "'trial_type' is empty; name the task.",
            _ => null,
        };
        if (fault is not null)
        {
            throw table.Error(row, fault);
        }

        var entry = new Event { OnsetS = onsetS, DurationS = double.IsNaN(durationS) ? 0 : durationS, TrialType = type };
        foreach (var (column, name) in table.Columns.Index().Where(column => !own.Contains(column.Index) && column.Item != ""))
        {
            if (table.Plain(row, column) is { Length: > 0 } value)
            {
                entry.Columns[Spelling.Fold(name)] = value;
            }
        }

        return entry;
    }

    [GeneratedRegex(@"^(n[-_ ]pose|calibration[-_ ]\d+)$", RegexOptions.IgnoreCase)]
    private static partial Regex Calibration();
}
