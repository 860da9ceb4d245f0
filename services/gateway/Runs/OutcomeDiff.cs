using Biomech.Contracts.V1;

namespace Biomech.Gateway.Runs;

internal static class OutcomeDiff
{
    private readonly record struct Place(
        string Site, string Participant, string Recording, string Context,
        string Task, int Repetition, string Measure, string Target, string Unit);

    /// <summary>The outcomes that differ at all, those that moved most for their size first.</summary>
    public static DiffRunsResponse Between(OutcomeTable before, OutcomeTable after)
    {
        var earlier = Index(before);
        var later = Index(after);
        var diff = new DiffRunsResponse();
        var changes = new List<OutcomeChange>();
        foreach (var place in earlier.Select(same => same.Key).Union(later.Select(same => same.Key)))
        {
            for (var index = 0; index < Math.Max(earlier[place].Count(), later[place].Count()); index++)
            {
                var was = earlier[place].ElementAtOrDefault(index);
                var now = later[place].ElementAtOrDefault(index);
                if (was is not null && now is not null && (was.HasValue, was.Value) == (now.HasValue, now.Value)
                    && was.Flags.Equals(now.Flags))
                {
                    diff.Unchanged++;
                }
                else
                {
                    changes.Add(Change(place, was, now));
                }
            }
        }

        diff.Changes.Add(changes.OrderByDescending(RelativeSize));
        return diff;
    }

    private static double RelativeSize(OutcomeChange change)
    {
        if (change.HasBefore != change.HasAfter)
        {
            return double.PositiveInfinity;
        }

        var size = Math.Max(Math.Abs(change.After), Math.Abs(change.Before));
        return Math.Abs(change.After - change.Before) / Math.Max(double.Epsilon, size);
    }

    // A recording's labels are left out of its place, so that correcting a label moves no outcome.
    private static ILookup<Place, Outcome> Index(OutcomeTable table) => (
        from outcomes in table.Groups
        let labels = outcomes.Labels.Select(label => $"{label.Key}: {label.Value}").Order(StringComparer.Ordinal)
        let context = outcomes.Recording == "" ? string.Join(", ", labels.Prepend(outcomes.Side).Where(part => part != "")) : ""
        from outcome in outcomes.Outcomes
        let key = outcome.Key
        let place = new Place(
            outcomes.Site, outcomes.Participant, outcomes.Recording, context, key.Task, key.Repetition, key.Measure, key.Target, key.Unit)
        select (place, outcome)).ToLookup(entry => entry.place, entry => entry.outcome);

    private static OutcomeChange Change(Place place, Outcome? was, Outcome? now)
    {
        var change = new OutcomeChange { FlagsBefore = { was?.Flags ?? [] }, FlagsAfter = { now?.Flags ?? [] } };
        (change.Site, change.Participant, change.Recording, change.Context,
            change.Task, change.Repetition, change.Measure, change.Target, change.Unit) = place;
        if (was is { HasValue: true })
        {
            change.Before = was.Value;
        }

        if (now is { HasValue: true })
        {
            change.After = now.Value;
        }

        return change;
    }
}
