using Google.Protobuf;

namespace Biomech.Contracts.V1;

public sealed partial class OutcomeTable
{
    /// <summary>Unpacks the outcomes step's details a group at a time, so that the outcomes can share their keys.</summary>
    internal static OutcomeTable In(StepOutput output)
    {
        var (table, keys) = (new OutcomeTable(), new SharedKeys());
        using var fields = output.Details.Value.CreateCodedInput();
        while (fields.ReadTag() is not 0 and var tag)
        {
            switch (WireFormat.GetTagFieldNumber(tag))
            {
                case GroupsFieldNumber:
                    var group = new OutcomeGroup();
                    fields.ReadMessage(group);
                    foreach (var outcome in group.Outcomes)
                    {
                        outcome.Key = keys.Of(outcome.Key);
                    }

                    table.Groups.Add(group);
                    break;
                case DoubtfulRecordingsFieldNumber:
                    table.DoubtfulRecordings.Add(fields.ReadString());
                    break;
                default:
                    fields.SkipLastField();
                    break;
            }
        }

        return table;
    }

    internal OutcomeTable OfSite(string site) => new() { Groups = { Groups.Where(group => group.Site == site) } };

    /// <summary>The tidy form: a header, one row for each value, and a column for each label that any of them has.</summary>
    internal IEnumerable<object?[]> ToRows()
    {
        var labels = Groups.SelectMany(group => group.Labels.Keys).Distinct().Order(StringComparer.Ordinal).ToList();
        yield return ["participant", "site", "recording", "side", "arm", "task", "repetition", .. labels, "measure", "target",
            "value", "unit", "flags"];
        foreach (var group in Groups)
        {
            var entries = labels.Select(group.Labels.GetValueOrDefault).ToArray();
            foreach (var outcome in group.Outcomes)
            {
                var key = outcome.Key;
                yield return
                [
                    group.Participant, group.Site, group.Recording, group.Side, group.Arm, key.Task,
                    key.Repetition == 0 ? null : key.Repetition,
                    .. entries, key.Measure, key.Target, outcome.HasValue ? outcome.Value : null, key.Unit,
                    outcome.Flags.Count == 0 ? "" : string.Join(';', outcome.Flags),
                ];
            }
        }
    }
}
