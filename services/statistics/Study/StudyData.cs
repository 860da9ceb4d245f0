using Biomech.Contracts.Design;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Formats;
using Biomech.Statistics.Comparisons;
using Google.Protobuf.Collections;

namespace Biomech.Statistics.Study;

/// <summary>
/// A study's outcomes and curves as rows, joined with the facts of participants and visits, and with each recording's
/// protocol and settings.
/// </summary>
internal sealed class StudyData
{
    public static readonly string[] OwnColumns =
        ["participant", "site", "recording", "side", "arm", "task", "repetition", "measure", "target", "unit", "protocol"];

    /// <param name="groups">Read twice, one at a time. Their outcomes are moved into the rows, so as not to be held twice.</param>
    public StudyData(IEnumerable<OutcomeGroup> groups, StepInput input)
    {
        var sharedIds = input.Participants.CountBy(person => person.Participant.Id, StringComparer.OrdinalIgnoreCase)
            .Where(id => id.Value > 1).Select(id => id.Key).ToHashSet(StringComparer.OrdinalIgnoreCase);
        Design = new StudyDesign(input.Recordings);
        Visits = new StudyVisits([.. input.Recordings.Select(item => item.Recording)], Design);
        string NameOf(Participant person) => sharedIds.Contains(person.Id) ? $"{person.Site}/{person.Id}" : person.Id;
        StudyPerson PersonOf(Participant person) => new(person, NameOf(person), Visits.StartOf(person));
        People = [.. input.Participants.Select(item => PersonOf(item.Participant))];
        var people = People.ToDictionary(person => (person.Participant.Site, person.Participant.Id));
        var labels = new List<string>();
        var tasks = new HashSet<(string Recording, string Task)>();
        var outcomes = 0;
        foreach (var group in groups)
        {
            outcomes += group.Outcomes.Count;
            labels.AddRange(group.Labels.Keys);
            Levels.UnionWith(group.Labels);
            tasks.UnionWith(group.Outcomes.Select(outcome => (group.Recording, outcome.Key.Task)));
        }

        Levels.UnionWith(input.Recordings.SelectMany(item => item.Recording.Labels));
        Values = new(outcomes);
        var owners = new Owners(tasks, input);
        var distinctFlags = new Dictionary<RepeatedField<string>, RepeatedField<string>>();
        var distinctSettings = new Dictionary<StatisticsSettings, StatisticsSettings>();
        OutcomePlace Place(OutcomeGroup group, string task, bool isVisit = false)
        {
            var owner = owners.Of(group, task);
            var settings = owner.Settings?.Statistics ?? new StatisticsSettings();
            distinctSettings.TryAdd(settings, settings);
            var columns = ColumnsOf(group, people[(group.Site, group.Participant)], owner.Recording, settings);
            Places.Add(new() { Group = group, Columns = columns, Settings = distinctSettings[settings], Owner = owner, IsVisit = isVisit });
            return Places[^1];
        }

        foreach (var group in groups)
        {
            if (group.Participant == "")
            {
                OfSeveralPeople.Add(group);
                continue;
            }

            // A group that spans recordings may fall under one protocol in one task and under another in the next.
            var places = new Dictionary<string, OutcomePlace>();
            OutcomePlace PlaceOf(string task)
            {
                var key = group.Recording == "" ? task : "";
                if (!places.TryGetValue(key, out var place))
                {
                    place = Place(group, task);
                    places.Add(key, place);
                }

                return place;
            }

            OutcomeObservation RowOf(Outcome outcome)
            {
                var place = PlaceOf(outcome.Key.Task);
                var value = outcome.HasValue ? outcome.Value : double.NaN;
                distinctFlags.TryAdd(outcome.Flags, outcome.Flags);
                place.Values.Add(new OutcomeObservation(place, outcome.Key, value, distinctFlags[outcome.Flags]));
                return place.Values[^1];
            }

            Add(Values, group.Outcomes.Select(RowOf));
            group.Outcomes.Clear();
            group.Outcomes.Capacity = 0;
            Add(Curves, group.Curves.Select(curve => RowOfCurve(PlaceOf(curve.Key.Task), curve)));
        }

        foreach (var person in People.Select(person => person.Participant))
        {
            foreach (var visit in Visits.Of(person))
            {
                var group = new OutcomeGroup { Site = person.Site, Participant = person.Id, Labels = { visit.Labels } };
                Scores.AddRange(RowsOfScores(Place(group, task: "", isVisit: true), visit));
            }
        }

        Settings = [.. distinctSettings.Keys];
        Labels =
            [.. labels.Concat(Visits.Labels).Except(Visits.ScoreLabels, StringComparer.OrdinalIgnoreCase).Order(StringComparer.Ordinal)];
        Columns = new HashSet<string>(
            [
                .. OwnColumns, .. Labels, .. StudyPerson.DerivedColumns, .. People.SelectMany(person => person.Facts.Keys),
                .. Visits.Facts, .. Settings.SelectMany(settings => settings.Groups.Keys),
            ],
            StringComparer.OrdinalIgnoreCase);
        var measures = Values.Select(row => (row.OutcomeKey.Measure, row.OutcomeKey.Target)).Distinct()
            .SelectMany(key => new[] { key.Measure, $"{key.Measure}.{key.Target}" });
        Layout = new TableLayout("value")
        {
            HasRepetitions = true,
            Measures = measures.Where(name => !Columns.Contains(name)).Concat(Visits.Scores).ToHashSet(),
            VisitLabels = Visits.Labels,
            IsOfPeople = column => column == "participant",
            IsOfNames = column => Spelling.Fold(column) is "participant" or "site" or "recording" or "task" or "target",
            Arrange = new DesignOrder(Design, Settings).Arrange,
            MeasureOf = row => Terms.Find<Measure>(row["measure"]),
        };
    }

    public IReadOnlyList<StudyPerson> People { get; }

    public StudyDesign Design { get; }

    public StudyVisits Visits { get; }

    public List<OutcomePlace> Places { get; } = [];

    public List<OutcomeObservation> Values { get; }

    /// <summary>The visits' numbers, as outcomes without a task, target or arm.</summary>
    public List<OutcomeObservation> Scores { get; } = [];

    /// <summary>Outcomes that belong to no one participant, and so enter no test.</summary>
    public List<OutcomeGroup> OfSeveralPeople { get; } = [];

    public List<OutcomeObservation> Curves { get; } = [];

    /// <summary>Each different one that a recording has. Rows refer to these very objects.</summary>
    public IReadOnlyList<StatisticsSettings> Settings { get; }

    public IReadOnlyList<string> Labels { get; }

    public IReadOnlySet<string> Columns { get; }

    /// <summary>Every label with every level that a recording or trial has.</summary>
    public HashSet<KeyValuePair<string, string>> Levels { get; } = [];

    public TableLayout Layout { get; }

    /// <summary>A visit's score is an outcome only of the comparisons that name it.</summary>
    public IEnumerable<OutcomeObservation> RowsFor(Comparison comparison) =>
        comparison.IsOfCurves ? Curves : Values.Concat(Scores.Where(row => comparison.Measures.Contains(row.OutcomeKey.Measure)));

    /// <summary>The row's value only says whether the curve is whole, so that one with a gap counts as missing.</summary>
    private static OutcomeObservation RowOfCurve(OutcomePlace place, Curve curve)
    {
        var isWhole = curve.Values.Count > 0 && curve.Values.All(double.IsFinite);
        return new OutcomeObservation(place, curve.Key, isWhole ? 0 : double.NaN, curve.Flags, curve.Values);
    }

    private static void Add(List<OutcomeObservation> rows, IEnumerable<OutcomeObservation> ofGroup)
    {
        static (string, string, string) Subject(OutcomeObservation row) =>
            (row.OutcomeKey.Task, row.OutcomeKey.Measure, row.OutcomeKey.Target);
        var added = ofGroup.ToList();
        var both = added.Where(row => row.OutcomeKey.Repetition == 0).Select(Subject).ToHashSet();
        both.IntersectWith(added.Where(row => row.OutcomeKey.Repetition > 0).Select(Subject));
        if (both.Count > 0)
        {
            added.ForEach(row => row.HasBothForms = both.Contains(Subject(row)));
        }

        rows.AddRange(added);
    }

    private List<OutcomeObservation> RowsOfScores(OutcomePlace place, Visit visit) =>
    [
        .. Visits.Scores.Where(visit.Facts.ContainsKey)
            .Select(name => new OutcomeObservation(place, new OutcomeKey { Measure = name }, Observation.Parse(visit.Facts[name]), [])),
    ];

    private Dictionary<string, string> ColumnsOf(
        OutcomeGroup group, StudyPerson person, Recording owner, StatisticsSettings settings)
    {
        var columns = new Dictionary<string, string>(person.Facts, StringComparer.OrdinalIgnoreCase);
        Visits.Apply(person.Participant, group.Labels, columns);
        var groups = settings.Groups.Select(entry => KeyValuePair.Create(entry.Key, person.GroupIn(entry.Value)));
        foreach (var (name, entry) in groups.Where(entry => entry.Value != "").Concat(group.Labels))
        {
            columns[name] = entry;
        }

        columns["participant"] = person.Name;
        columns["site"] = group.Site;
        columns["recording"] = group.Recording;
        columns["side"] = group.Side;
        columns["arm"] = group.Arm;

        // A label of that name must keep its levels apart too.
        var labelled = group.Labels.Where(label => Spelling.Same(label.Key, "protocol")).Select(label => label.Value);
        columns["protocol"] = string.Join(", ", labelled.Prepend(owner.Protocol?.Name ?? "").Where(part => part != ""));
        return columns;
    }

    /// <summary>Finds the recording whose protocol an outcome falls under. One that spans recordings goes by its task and labels.</summary>
    private sealed class Owners(HashSet<(string Recording, string Task)> tasks, StepInput input)
    {
        private readonly Dictionary<string, RecordingInput> _byId = input.Recordings.ToDictionary(item => item.Recording.Id);
        private readonly ILookup<(string, string), RecordingInput> _byPerson =
            input.Recordings.ToLookup(item => (item.Recording.Participant.Site, item.Recording.Participant.Id));

        public RecordingInput Of(OutcomeGroup group, string task) =>
            _byId.GetValueOrDefault(group.Recording) ?? _byPerson[(group.Site, group.Participant)]
            .OrderByDescending(item => tasks.Contains((item.Recording.Id, task)))
            .ThenByDescending(item => group.Labels.Intersect(item.Recording.Labels).Count())
            .First();
    }
}
