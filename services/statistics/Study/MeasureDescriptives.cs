using Biomech.Contracts.V1;
using Biomech.Statistics.Comparisons;
using Biomech.Statistics.Methods;
using MathNet.Numerics.Statistics;

namespace Biomech.Statistics.Study;

/// <summary>
/// Describes every measure under every set of conditions: each participant over their repetitions, then the participants.
/// </summary>
internal sealed class MeasureDescriptives
{
    private readonly List<(MeasureSummary Summary, List<PersonMean> People)> _measures = [];
    private readonly string[] _conditions;

    public MeasureDescriptives(StudyData data)
    {
        var repeats = data.Settings.SelectMany(settings => settings.RepetitionLabels).ToHashSet(StringComparer.OrdinalIgnoreCase);
        _conditions = ["protocol", "arm", "task", .. data.Labels.Where(label => !repeats.Contains(label) && label != "protocol")];
        string[] ofPlace = [.. _conditions.Except(["task"])];
        var placeKeys = new Dictionary<OutcomePlace, string>();
        string PlaceKey(OutcomeObservation row) => placeKeys.GetOrAdd(row.Place, _ => row.Key(ofPlace));

        var cells = data.Values.Concat(data.Scores).Where(row => row.Suits(wantsRepetitions: false) && double.IsFinite(row.Value))
            .GroupBy(row => (PlaceKey(row), row.OutcomeKey.Task, row.OutcomeKey.Measure, row.OutcomeKey.Target, row.OutcomeKey.Unit));
        foreach (var rows in cells)
        {
            var first = rows.First();
            var rule = first.Place.Settings.Quartiles;
            var people = rows.GroupBy(row => (row.Place.Group.Site, row.Place.Group.Participant))
                .Select(own => PersonMean.Of(own.Key.Site, own.Key.Participant, [.. own]))
                .ToList();
            var summary = new MeasureSummary
            {
                Measure = rows.Key.Measure,
                Target = rows.Key.Target,
                Unit = rows.Key.Unit,
                Conditions = { _conditions.Where(column => first[column] != "").Select(column => new NamedText(column, first[column])) },
                All = Describe("", people, rule),
            };
            foreach (var site in people.GroupBy(person => person.Site).OrderBy(site => site.Key, StringComparer.Ordinal))
            {
                summary.Sites.Add(Describe(site.Key, site, rule));
                summary.Sites[^1].Values.Add(site.Select(person => person.Mean));
            }

            _measures.Add((summary, people));
        }
    }

    public IEnumerable<MeasureSummary> Summaries => _measures.Select(measure => measure.Summary);

    /// <summary>A row for all sites together, then one for each where there are several.</summary>
    public Table OverParticipants()
    {
        var table = new Table(
            "descriptives", ["site", .. _conditions, "measure", "target", .. ResultTables.SummaryColumns, "unit", "flags"]);
        foreach (var summary in Summaries)
        {
            foreach (var sample in summary.Sites.Where(_ => summary.Sites.Count > 1).Prepend(summary.All))
            {
                table.Add([sample.Name, .. Place(summary), .. ResultTables.Cells(sample), summary.Unit, string.Join(';', sample.Flags)]);
            }
        }

        return table;
    }

    public IEnumerable<IEnumerable<object?>> ByParticipant()
    {
        yield return ["participant", "site", .. _conditions, "measure", "target", "n", "mean", "sd", "unit", "flags"];
        foreach (var (summary, people) in _measures)
        {
            var place = Place(summary);
            foreach (var person in people)
            {
                var flags = string.Join(';', person.Flags);
                yield return [person.Id, person.Site, .. place, person.Count, person.Mean, person.Sd, summary.Unit, flags];
            }
        }
    }

    private static SampleSummary Describe(string name, IEnumerable<PersonMean> people, QuartileRule rule)
    {
        var sample = Descriptives.Of(name, people.Select(person => person.Mean), rule);
        sample.Flags.Add(people.SelectMany(person => person.Flags).Distinct().Order(StringComparer.Ordinal));
        return sample;
    }

    private string?[] Place(MeasureSummary summary) =>
        [.. _conditions.Select(column => summary.Conditions.FirstOrDefault(condition => condition.Name == column)?.Text),
            summary.Measure, summary.Target];

    private readonly record struct PersonMean(string Site, string Id, int Count, double Mean, double Sd, string[] Flags)
    {
        public static PersonMean Of(string site, string id, List<OutcomeObservation> rows)
        {
            var values = rows.ConvertAll(row => row.Value);
            string[] flags = [.. rows.SelectMany(row => row.Flags).Distinct().Order(StringComparer.Ordinal)];
            return new(site, id, values.Count, values.Mean(), values.StandardDeviation(), flags);
        }
    }
}
