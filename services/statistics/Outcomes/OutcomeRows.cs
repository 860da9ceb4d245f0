using Biomech.Contracts.V1;

namespace Biomech.Statistics.Outcomes;

internal static class OutcomeRows
{
    /// <summary>The tidy form: one row for each value, and a column for each label that any of them has.</summary>
    public static Table ToTable(OutcomeTable outcomes)
    {
        var labels = outcomes.Groups.SelectMany(group => group.Labels.Keys).Distinct().Order(StringComparer.Ordinal).ToList();
        var table = new Table(
            "outcomes",
            ["participant", "site", "recording", "side", "arm", "task", "repetition", .. labels, "measure", "target", "value", "unit", "flags"]);
        foreach (var group in outcomes.Groups)
        {
            foreach (var outcome in group.Outcomes)
            {
                var key = outcome.Key;
                table.Add(
                [
                    group.Participant, group.Site, group.Recording, group.Side, group.Arm, key.Task, key.Repetition == 0 ? null : key.Repetition,
                    .. labels.Select(group.Labels.GetValueOrDefault),
                    key.Measure, key.Target, outcome.HasValue ? outcome.Value : null, key.Unit, string.Join(';', outcome.Flags),
                ]);
            }
        }

        return table;
    }
}
