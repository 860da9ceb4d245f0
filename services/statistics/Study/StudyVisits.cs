using Biomech.Contracts.Design;
using Biomech.Contracts.V1;
using Biomech.Statistics.Comparisons;
using Biomech.Statistics.Methods;

namespace Biomech.Statistics.Study;

/// <summary>The facts that differ from visit to visit, with the clinical scores that follow from them.</summary>
internal sealed class StudyVisits
{
    /// <summary>A group formed after treatment would be formed by its effect, so this follows from the first visit alone.</summary>
    public const string Severity = "severity";

    // Our own limits for a label of numbers that are scores: more values than a factor has, and few visits that share one.
    private const int FewestScores = 6;
    private const int MostVisitsPerScore = 3;

    private readonly Dictionary<(string Site, string Id), List<Visit>> _byPerson = [];
    private readonly List<string> _problems = [];
    private readonly StudyDesign _design;
    private readonly bool _hasBaseline;

    public StudyVisits(IReadOnlyList<Recording> recordings, StudyDesign design)
    {
        _design = design;
        ScoreLabels = ScoreLabelsIn(recordings);
        foreach (var own in recordings.GroupBy(recording => (recording.Participant.Site, recording.Participant.Id)))
        {
            // Recordings that were uploaded at different times may each know of other visits.
            var given = own.SelectMany(recording => recording.Participant.Visits.Concat(FromLabels(recording)));
            var visits = given.GroupBy(visit => visit.Labels.InWords()).Select(same => Scored(own.Key.Id, [.. same]));
            _byPerson[own.Key] = [.. visits.OrderBy(visit => design.ConditionOf(visit.Labels), Condition.VisitOrder)];
        }

        var all = _byPerson.Values.SelectMany(visits => visits).ToList();
        _hasBaseline = all.Exists(IsBaseline);
        var facts = all.SelectMany(visit => visit.Facts).ToLookup(fact => fact.Key, fact => fact.Value);
        Labels = all.SelectMany(visit => visit.Labels.Keys).ToHashSet();
        Facts = [.. facts.Select(fact => fact.Key).Where(name => name != Severity).Order(StringComparer.Ordinal)];
        Scores = [.. Facts.Where(name => facts[name].Any(IsNumber))];
        _problems.AddRange(Scores
            .SelectMany(name => facts[name].Where(entry => !IsNumber(entry)).Take(1), (name, entry) => (name, entry))
            .Select(odd => $"The visits' '{odd.name}' has '{odd.entry}' among its numbers, which counts as missing."));
    }

    /// <summary>Labels that hold a score. They split no comparison, and count as facts of a visit.</summary>
    public IReadOnlyList<string> ScoreLabels { get; }

    /// <summary>Those that name a visit.</summary>
    public IReadOnlySet<string> Labels { get; }

    public IReadOnlyList<string> Facts { get; }

    /// <summary>The facts that are numbers.</summary>
    public IReadOnlyList<string> Scores { get; }

    public IEnumerable<string> Problems => _problems.Concat(
        ScoreLabels.Select(label => $"The label '{label}' holds a score, and is read as a fact of the visit. Give it under 'visits'."));

    /// <summary>In the design's order.</summary>
    public IReadOnlyList<Visit> Of(Participant person) => _byPerson.GetValueOrDefault((person.Site, person.Id), []);

    /// <summary>The visit whose scores form the participant's groups. Whoever missed the study's baseline has none.</summary>
    public Visit? StartOf(Participant person) => Of(person).FirstOrDefault(visit => !_hasBaseline || IsBaseline(visit));

    /// <summary>
    /// Sets the facts of the visit that these labels belong to. What that visit lacks is missing, whatever else is known.
    /// </summary>
    public void Apply(Participant person, IReadOnlyDictionary<string, string> labels, Dictionary<string, string> columns)
    {
        foreach (var name in Facts.Where(_ => labels.Keys.Any(Labels.Contains)))
        {
            columns.Remove(name);
        }

        var fitting = Of(person).Where(visit => visit.Labels.All(label => labels.GetValueOrDefault(label.Key) == label.Value));
        foreach (var (name, entry) in fitting.OrderBy(visit => visit.Labels.Count).SelectMany(visit => visit.Facts))
        {
            if (name != Severity)
            {
                columns[name] = entry;
            }
        }
    }

    private static bool IsNumber(string entry) => double.IsFinite(Observation.Parse(entry));

    /// <summary>A clinical scale, or numbers that few visits share, which the person and the other labels determine.</summary>
    private static List<string> ScoreLabelsIn(IReadOnlyList<Recording> recordings)
    {
        var entries = recordings.SelectMany(recording => recording.Labels).ToLookup(label => label.Key, label => label.Value);
        var candidates = entries.Where(label => label.All(IsNumber))
            .Where(label => IsScale(label.Key) || label.Distinct().Count() >= FewestScores).Select(label => label.Key).ToList();
        bool IsScore(string name)
        {
            var visits = recordings.Where(recording => recording.Labels.ContainsKey(name)).GroupBy(
                recording => (recording.Participant.Site, recording.Participant.Id,
                    recording.Labels.ExceptBy(candidates, label => label.Key).InWords()),
                recording => recording.Labels[name]).ToList();
            return visits.TrueForAll(visit => visit.Distinct().Count() == 1)
                && (IsScale(name) || entries[name].Distinct().Count() * MostVisitsPerScore >= visits.Count);
        }

        return [.. candidates.Where(IsScore).Order(StringComparer.Ordinal)];
    }

    private static bool IsScale(string name) =>
        name.StartsWith("fma_", StringComparison.Ordinal) || name.StartsWith("fim_", StringComparison.Ordinal);

    private bool IsBaseline(Visit visit) => _design.ConditionOf(visit.Labels).IsBaseline;

    private IEnumerable<Visit> FromLabels(Recording recording)
    {
        var labels = recording.Labels.ToLookup(label => ScoreLabels.Contains(label.Key));
        return labels[true].Any() ? [new Visit { Labels = { labels[false].ToDictionary() }, Facts = { labels[true].ToDictionary() } }] : [];
    }

    private Visit Scored(string id, List<Visit> same)
    {
        var visit = new Visit();
        same.ForEach(visit.MergeFrom);
        var scales = new ClinicalScales(visit.Facts);
        _problems.AddRange(scales.Problems.Select(problem => $"Participant {id}, {visit.Labels.InWords()}: {problem}."));
        visit.Facts.Add(scales.Scores);
        foreach (var item in visit.Facts.Keys.Where(name => ClinicalScales.ItemName.IsMatch(name)).ToList())
        {
            visit.Facts.Remove(item);
        }

        return visit;
    }
}
