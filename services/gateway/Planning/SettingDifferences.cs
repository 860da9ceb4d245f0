using System.IO.Enumeration;
using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;

namespace Biomech.Gateway.Planning;

/// <summary>
/// Each site's settings travel with its recordings, so they can disagree. This gives a step that pools the sites one set of its own
/// settings for all of them, and tells it where those and the analyses' settings differ.
/// </summary>
internal static class SettingDifferences
{
    // Like the facts of a site, these may differ without harm: they choose what is measured, compared or written out, and not how.
    private static readonly string[] ChangeNoValue =
    [
        "kinematics.mean_curves.*condition*", "emg-processing.measures", "emg-processing.pairs", "emg-processing.*.export*",
        "statistics.*", "report.*", "design.*",
    ];

    /// <param name="recordings">Those of the input, in the same order.</param>
    public static void AddTo(StepInput input, StepDefinition step, RunPlan plan, IReadOnlyList<RunRecording> recordings)
    {
        // As in run.json, a later recording's layer wins.
        var study = SettingsLayers.Merge(LastOfEach(recordings.Select(recording => recording.Recording.StudyAnalysis)));
        var conflicts = Conflicts(step, recordings, recording => recording.StudyAnalysis, study, plan.Overrides);
        foreach (var ofProtocol in recordings.Zip(input.Recordings).GroupBy(pair => pair.First.Recording.Protocol?.Name ?? ""))
        {
            var own = ofProtocol.Select(pair => pair.First).ToList();
            var protocol = SettingsLayers.Merge(LastOfEach(own.Select(recording => recording.Recording.Protocol?.Analysis)));
            conflicts.AddRange(
                Conflicts(step, own, recording => recording.Protocol?.Analysis, protocol, SettingsLayers.Merge(study, plan.Overrides)));

            // Recordings whose layers are equal share one object, so there are few of these.
            var kinds = ofProtocol.GroupBy(pair => (object)pair.First.Settings, ReferenceEqualityComparer.Instance).ToList();
            var values = kinds.ConvertAll(kind => SettingValues.Of(kind.First().First.Settings));
            var disputed = Disputed(values);
            foreach (var (kind, ownValues) in kinds.Zip(values))
            {
                var first = kind.First().First;
                var agreed = SettingsLayers.Merge(protocol, study, first.Recording.Analysis, first.Planned.Overrides);
                var selected = SettingsLayers.Select(SettingsLayers.WithDefaults(agreed), step);
                foreach (var (_, recording) in kind)
                {
                    var design = recording.Settings.Design;
                    recording.Settings = selected.Clone();
                    recording.Settings.Design = design;
                    recording.DisputedSettings.Add(disputed.ToDictionary(path => path, path => ownValues.GetValueOrDefault(path, "")));
                }
            }
        }

        input.SettingConflicts.Add(conflicts.Distinct());
    }

    private static IEnumerable<AnalysisSettings?> LastOfEach(IEnumerable<AnalysisSettings?> layers) =>
        layers.Reverse().Distinct<AnalysisSettings?>(ReferenceEqualityComparer.Instance).Reverse();

    private static List<string> Disputed(List<Dictionary<string, string>> values) =>
    [
        .. values.SelectMany(own => own.Keys).Distinct().Order(StringComparer.Ordinal)
            .Where(path => values.Exists(own => own.GetValueOrDefault(path, "") != values[0].GetValueOrDefault(path, "")))
            .Where(path => !SiteFacts.Covers(path) && !ChangeNoValue.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, path))),
    ];

    /// <summary>Where the sites disagree in one layer of the step's own settings, and no later layer settles it.</summary>
    private static List<SettingConflict> Conflicts(
        StepDefinition step,
        IReadOnlyList<RunRecording> recordings,
        Func<Recording, AnalysisSettings?> layerOf,
        AnalysisSettings merged,
        AnalysisSettings? later)
    {
        Dictionary<string, string> ValuesOf(AnalysisSettings? layer) => SettingValues.Of(
            SettingsLayers.Select(SettingsLayers.WithDefaults(SettingsLayers.Merge(layer, later)), step), withNames: true);
        var used = ValuesOf(merged);
        var sites = recordings.Select(recording => (recording.Recording.Participant.Site, Layer: layerOf(recording.Recording)))
            .DistinctBy(site => (site.Site, site.Layer?.Statistics)).Select(site => (site.Site, Values: ValuesOf(site.Layer))).ToList();
        return
        [
            .. from path in used.Keys.Order(StringComparer.Ordinal)
               let given =
                   sites.Where(site => site.Values.ContainsKey(path)).Select(site => (site.Site, Value: site.Values[path])).Distinct()
               where given.DistinctBy(site => site.Value).Count() > 1
               let bySite = given.GroupBy(site => site.Site, site => site.Value)
                   .ToDictionary(site => site.Key, site => string.Join(" or ", site))
               select new SettingConflict { Setting = path, ValueBySite = { bySite }, Used = used[path] },
        ];
    }
}
