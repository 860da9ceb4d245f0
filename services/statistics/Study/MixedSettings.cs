using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Statistics.Comparisons;

namespace Biomech.Statistics.Study;

/// <summary>Warns where a test pools or compares values that were made with different analysis settings.</summary>
internal sealed class MixedSettings(StudyData data, IEnumerable<MeasureOrigin> origins)
{
    private const int MostNamedSettings = 3;
    private const int MostNamedRecordings = 3;

    private readonly Dictionary<string, List<StepDefinition>> _stepsByMeasure = origins.GroupBy(origin => origin.Measure).ToDictionary(
        same => same.Key,
        same => StepCatalog.All.Where(step => same.Any(origin => origin.Step == step.Id)).SelectMany(WithEarlier).Distinct().ToList());

    private readonly Lazy<HashSet<string>> _tasks = new(() => [.. data.Values.Select(row => row.OutcomeKey.Task)]);

    /// <summary>Where the sites' own statistics settings disagree, and what was used.</summary>
    public static string InWords(SettingConflict conflict)
    {
        var values = conflict.ValueBySite.OrderBy(site => site.Key, StringComparer.Ordinal).GroupBy(site => site.Value, site => site.Key)
            .Select(same => $"{Shown(same.Key)} at {string.Join(", ", same)}");
        return $"The sites' settings differ: {conflict.Setting} is {string.Join(" and ", values)}. "
            + $"The statistics of all sites use {Shown(conflict.Used)}.";
    }

    /// <param name="otherMeasures">Those that the test reads beside its own.</param>
    public IEnumerable<NamedText> Doubts(IReadOnlyList<Reading> readings, IEnumerable<string> otherMeasures)
    {
        var rows = readings.SelectMany(reading => reading.Rows).OfType<OutcomeObservation>().Where(row => !row.Place.IsVisit);
        if (!rows.Any(row => row.Place.Owner.DisputedSettings.Count > 0))
        {
            return [];
        }

        var recordings = rows.Select(row => row.Place.Owner).Distinct<RecordingInput>(ReferenceEqualityComparer.Instance).ToList();
        var tasks = rows.Select(row => row.OutcomeKey.Task).ToHashSet();
        var steps = rows.Select(row => row.OutcomeKey.Measure).Union(otherMeasures.Select(name => name.Split('.')[0]))
            .SelectMany(measure => _stepsByMeasure.GetValueOrDefault(measure, [])).ToList();
        var differences = recordings.SelectMany(recording => recording.DisputedSettings.Keys).Distinct().Order(StringComparer.Ordinal)
            .Where(path => steps.Exists(step => Reads(step, path)) && !IsOfAnotherTask(path, tasks))
            .Select(path => Difference(path, recordings)).OfType<string>().ToList();
        if (differences.Count == 0)
        {
            return [];
        }

        var more = differences.Count > MostNamedSettings ? $"; and {differences.Count - MostNamedSettings} more" : "";
        var text = $"The values were made with different settings: {string.Join("; ", differences.Take(MostNamedSettings))}{more}.";
        return [new NamedText(TestWarnings.MixedSettings, text)];
    }

    private static string Shown(string value) => value == "" ? "not given" : value;

    private static IEnumerable<StepDefinition> WithEarlier(StepDefinition step) =>
        step.Needs.Concat(step.Uses).SelectMany(WithEarlier).Append(step).Append(SynchronizerSteps.Timeline);

    private static bool Reads(StepDefinition step, string path)
    {
        if (path.Split('.') is not [var service, var key, ..] || service != step.Service)
        {
            return false;
        }

        var field = AnalysisSettings.Descriptor.Fields[service.Replace('-', '_')].MessageType.FindFieldByName(key);
        return field is not null && (step.Settings?.Contains(field.FieldNumber) ?? true);
    }

    /// <summary>Null where they all agree. Recordings are named only where their site does not tell them apart.</summary>
    private static string? Difference(string path, List<RecordingInput> recordings)
    {
        var byValue = recordings.Where(input => input.DisputedSettings.ContainsKey(path))
            .GroupBy(input => input.DisputedSettings[path], input => input.Recording)
            .OrderBy(same => same.Key, StringComparer.Ordinal).ToList();
        string Where(IGrouping<string, Recording> same)
        {
            var sites = same.Select(recording => recording.Participant.Site).Distinct().Order(StringComparer.Ordinal).ToList();
            var isShared =
                byValue.Where(other => other != same).SelectMany(other => other).Any(other => sites.Contains(other.Participant.Site));
            var ids = string.Join(", ", same.Take(MostNamedRecordings).Select(recording => recording.Id));
            var which = isShared ? $" ({ids}{(same.Count() > MostNamedRecordings ? " and others" : "")})" : "";
            return $"{Shown(same.Key)} at {string.Join(", ", sites)}{which}";
        }

        return byValue.Count < 2 ? null : $"{path} is {string.Join(" and ", byValue.Select(Where))}";
    }

    private bool IsOfAnotherTask(string path, HashSet<string> tasks) =>
        path.Split('.') is [_, "tasks", var task, ..] && _tasks.Value.Contains(task) && !tasks.Contains(task);
}
