using Biomech.Contracts.V1;
using Google.Protobuf.Collections;

namespace Biomech.Formats.Studies;

/// <summary>Gives tasks and levels that look alike one spelling, so that a capital or a no-break space does not split them.</summary>
internal static class Respelling
{
    private const string LabelPrefix = "label_";

    public static void Unify(IReadOnlyList<Recording> recordings)
    {
        var events = recordings.SelectMany(recording => recording.Events).ToList();
        var tasks = Spelling.Commonest(events.Select(entry => entry.TrialType));
        events.ForEach(entry => entry.TrialType = tasks[entry.TrialType]);

        // A label may be given for a recording here and for a trial there.
        var ofRecordings = recordings.SelectMany(recording => Cells(recording.Labels, prefix: ""));
        Unify(ofRecordings.Concat(events.SelectMany(entry => Cells(entry.Columns, LabelPrefix))));
        var people = recordings.Select(recording => recording.Participant).OfType<Participant>();
        Unify(people.Distinct<Participant>(ReferenceEqualityComparer.Instance).SelectMany(person => Cells(person.Facts, prefix: "")));
    }

    public static void UnifyVisits(IReadOnlyList<Recording> recordings)
    {
        var people = recordings.Select(recording => recording.Participant).Distinct<Participant>(ReferenceEqualityComparer.Instance);
        Unify(people.SelectMany(person => person.Visits)
            .SelectMany(visit => Cells(visit.Labels, prefix: "").Concat(Cells(visit.Facts, prefix: ""))));
    }

    private static IEnumerable<Cell> Cells(MapField<string, string> row, string prefix) =>
        row.Keys.Where(key => key.StartsWith(prefix, StringComparison.Ordinal)).Select(key => new Cell(key[prefix.Length..], row, key));

    private static void Unify(IEnumerable<Cell> cells)
    {
        foreach (var column in cells.ToLookup(cell => cell.Column))
        {
            var levels = Spelling.Commonest(column.Select(cell => cell.Row[cell.Key]));
            foreach (var cell in column)
            {
                cell.Row[cell.Key] = levels[cell.Row[cell.Key]];
            }
        }
    }

    private sealed record Cell(string Column, MapField<string, string> Row, string Key);
}
