using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Formats.Text;
using Biomech.Formats.Yaml;

namespace Biomech.Formats.Studies;

/// <summary>
/// Gives participants their visits, from the study's own list or from a table. A key that the recordings have as a label names the
/// visit, and any other is a fact of it.
/// </summary>
public sealed class VisitList(ParticipantList participants, IReadOnlyList<Recording> recordings, Problems problems)
{
    private static readonly string[] IdKeys = ["participant", .. ParticipantList.IdKeys, .. ParticipantList.OtherIdKeys];

    private readonly ILookup<string, string> _levelsByLabel =
        recordings.SelectMany(recording => recording.Labels).Distinct().ToLookup(label => label.Key, label => label.Value);

    /// <summary>A visit may well have no recording. But where recordings also lack their visit, a level is probably misspelled.</summary>
    public static IEnumerable<string> Doubts(IReadOnlyList<Recording> recordings)
    {
        var ofVisits = recordings.SelectMany(recording => recording.Participant.Visits).SelectMany(visit => visit.Labels).ToHashSet();
        var ofRecordings = recordings.SelectMany(recording => recording.Labels).ToHashSet();
        var lacking = ofRecordings.Except(ofVisits).ToLookup(label => label.Key, label => label.Value);
        return
            from label in ofVisits.Except(ofRecordings).OrderBy(label => $"{label.Key} {label.Value}", StringComparer.Ordinal)
            where lacking.Contains(label.Key)
            let others = string.Join(", ", lacking[label.Key].Order(StringComparer.Ordinal))
            select $"'visits' has {label.Key} {label.Value}, which no recording has, and lacks the recordings' {others}; "
                + "if they are the same visit, spell them alike.";
    }

    public void Add(YamlFields fields) =>
        Add([.. fields.Keys.Select(key => (key, fields.Text(key) ?? ""))], message => fields.Error("participant", message));

    public void AddTable(string path)
    {
        var table = ParticipantList.ReadTable(path);
        foreach (var row in table.Rows)
        {
            problems.Try(() => Add(
                [.. table.Columns.Select((name, column) => (name, table.Plain(row, column)))], message => table.Error(row, message)));
        }
    }

    private void Add(List<(string Key, string Value)> entries, Func<string, BadInputException> error)
    {
        var cells = entries.ConvertAll(cell => (Key: Spelling.Fold(cell.Key), cell.Value));
        var idKey = Array.Find(IdKeys, key => cells.Exists(cell => cell.Key == key && cell.Value != ""))
            ?? throw error("this visit has no 'participant'; add one.");
        var site = cells.Find(cell => cell is { Key: "site", Value: not "" }).Value;
        if (participants.Find(cells.Find(cell => cell.Key == idKey).Value, site, error) is not { } participant || recordings.Count == 0)
        {
            return;
        }

        var visit = new Visit();
        foreach (var (key, value) in cells.Where(cell => cell.Key != idKey && !ParticipantList.IsNoFact(cell.Key)))
        {
            if (_levelsByLabel.Contains(key))
            {
                visit.Labels[key] = value == ""
                    ? throw error($"this visit of '{participant.Id}' has no '{key}'; fill it in.")
                    : _levelsByLabel[key].FirstOrDefault(level => IsSameLevel(level, value), value);
            }
            else if (value != "" && !visit.Facts.TryAdd(StudyFile.LabelName(key, error), value))
            {
                throw error($"'{key}' is given twice; give each column a name of its own.");
            }
        }

        if (visit.Labels.Count == 0)
        {
            var labels = string.Join(" or ", _levelsByLabel.Select(label => $"'{label.Key}'").Order(StringComparer.Ordinal));
            throw error(labels == ""
                ? "a visit is named by the recordings' labels, and they have none; give them one, such as 'time: pre'."
                : $"a visit is named by the recordings' labels; give it {labels}.");
        }

        if (participant.Visits.Any(other => Spelling.LookAlike(other.Labels.InWords(), visit.Labels.InWords())))
        {
            throw error($"the visit of '{participant.Id}' with {visit.Labels.InWords()} is listed twice; keep one.");
        }

        participant.Visits.Add(visit);
    }

    /// <summary>A spreadsheet drops the zeros of 01 and of 1.0.</summary>
    private static bool IsSameLevel(string first, string second) =>
        Spelling.LookAlike(first, second) || (Dialect.NumberIn(first) is { } number && number == Dialect.NumberIn(second));
}
