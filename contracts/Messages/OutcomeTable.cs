using Google.Protobuf.WellKnownTypes;

namespace Biomech.Contracts.V1;

public sealed partial class OutcomeTable
{
    /// <summary>The whole table in the outcomes step's stored output.</summary>
    public static OutcomeTable In(byte[] stepOutput) =>
        new() { Groups = { GroupsIn(stepOutput) }, DoubtfulRecordings = { DoubtfulRecordingsIn(stepOutput) } };

    /// <summary>Parses each group when it is reached. Their outcomes share keys.</summary>
    public static IEnumerable<OutcomeGroup> GroupsIn(byte[] stepOutput)
    {
        var keys = new SharedKeys();
        foreach (var group in WireFields.Each(Packed(stepOutput), GroupsFieldNumber, OutcomeGroup.Parser))
        {
            foreach (var outcome in group.Outcomes)
            {
                outcome.Key = keys.Of(outcome.Key);
            }

            yield return group;
        }
    }

    public static IEnumerable<string> DoubtfulRecordingsIn(byte[] stepOutput) =>
        WireFields.Parse<OutcomeTable>(Packed(stepOutput), DoubtfulRecordingsFieldNumber).DoubtfulRecordings;

    public static IEnumerable<MeasureOrigin> OriginsIn(byte[] stepOutput) =>
        WireFields.Each(Packed(stepOutput), OriginsFieldNumber, MeasureOrigin.Parser);

    /// <summary>One site's part of that table. The other sites' groups are never held together.</summary>
    public static OutcomeTable OfSiteIn(byte[] stepOutput, string site) =>
        new() { Groups = { GroupsIn(stepOutput).Where(group => group.Site == site) } };

    /// <summary>The tidy form: a header, one row for each value, and a column for each label that any of them has.</summary>
    public IEnumerable<object?[]> ToRows()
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

    private static ReadOnlyMemory<byte> Packed(byte[] stepOutput) =>
        WireFields.Values(WireFields.Values(stepOutput, StepOutput.DetailsFieldNumber).Single(), Any.ValueFieldNumber).SingleOrDefault();
}
