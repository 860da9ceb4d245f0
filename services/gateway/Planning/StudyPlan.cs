using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;

namespace Biomech.Gateway.Planning;

/// <summary>The plan of a study's last run, which the next one takes its settings and algorithm versions from.</summary>
internal sealed class StudyPlan(RunPlan last)
{
    private readonly Dictionary<string, PlannedRecording> _recordings = last.Recordings.ToDictionary(
        planned => planned.Id, StringComparer.OrdinalIgnoreCase);

    /// <summary>The settings that requests to reprocess have laid over the study's own, for any recording.</summary>
    public IEnumerable<string> OverriddenPaths => last.Recordings.Select(planned => planned.Overrides).Append(last.Overrides).Distinct()
        .SelectMany(SettingValues.PathsIn).Distinct();

    public bool Covers(RecordingEntry entry) => _recordings.GetValueOrDefault(entry.Id) is { } planned
        && planned.Revision.Equals(entry.Revision) && planned.Edits.Equals(entry.Edits);

    /// <summary>What a recording that leaves the plan, or its id, must take along to be analysed as before.</summary>
    public CarriedAnalysis CarriedBy(RecordingEntry entry)
    {
        var planned = Continue(entry);
        var isOwn = !(planned.Overrides ?? new()).Equals(last.Overrides ?? new());
        return new CarriedAnalysis { Overrides = isOwn ? planned.Overrides : null, KeptVersions = { planned.KeptVersions } };
    }

    /// <summary>A plan for these recordings that changes nothing else.</summary>
    public RunPlan Continue(string study, IEnumerable<RecordingEntry> entries, DefinitionVersion? definition) =>
        new() { Study = study, Definition = definition, Overrides = last.Overrides?.Clone(), Recordings = { entries.Select(Continue) } };

    /// <summary>Gives the selected recordings of a plan the request's settings and algorithm versions.</summary>
    /// <exception cref="BadInputException">The request cannot be met.</exception>
    public static void Apply(RunPlan plan, ReprocessRequested request, IReadOnlySet<string> selectedIds)
    {
        if (SettingLimits.Violations(request.Settings).FirstOrDefault() is { } violation)
        {
            throw new BadInputException(violation);
        }

        AnalysisSettings Changed(AnalysisSettings? earlier) =>
            SettingsLayers.Merge(request.ResetSettings ? null : earlier, request.Settings);
        var upgraded = request.Upgrades.SelectMany(StepsNamed).ToList();
        foreach (var planned in plan.Recordings.Where(planned => selectedIds.Contains(planned.Id)))
        {
            planned.Overrides = Changed(planned.Overrides);
            upgraded.ForEach(step => planned.KeptVersions.Remove(step));
        }

        if (request.Selection.IsWholeStudy)
        {
            plan.Overrides = Changed(plan.Overrides);
        }
        else if (request.Settings is { } settings && ConcernStatistics(settings))
        {
            throw new BadInputException("Settings of statistics concern the whole study; select only the study to change them.");
        }
    }

    private static bool ConcernStatistics(AnalysisSettings settings) => settings.Statistics is not null
        || settings.EmptyLists.Any(path => path.StartsWith($"{ServiceNames.Statistics}.", StringComparison.Ordinal));

    private static List<string> StepsNamed(string name)
    {
        var steps = StepCatalog.All.Where(step => name == "all" || name == step.Service || name == step.Id)
            .Select(step => step.Id).ToList();
        if (steps.Count == 0)
        {
            throw new BadInputException(
                $"'{name}' cannot be upgraded; name a step, 'all', or one of {string.Join(", ", ServiceNames.Workers)}.");
        }

        return steps;
    }

    private PlannedRecording Continue(RecordingEntry entry)
    {
        var earlier = _recordings.GetValueOrDefault(entry.Id);
        var planned = new PlannedRecording
        {
            Id = entry.Id,
            Revision = entry.Revision,
            Edits = { entry.Edits },
            Overrides = earlier is null ? last.Overrides : earlier.Overrides,
            IsNew = !entry.Revision.Equals(earlier?.Revision),
        };

        if (earlier is null && entry.Carried?.Overrides is { } own)
        {
            planned.Overrides = SettingsLayers.Merge(last.Overrides, own);
        }

        if (earlier is null || planned.IsNew)
        {
            planned.KeptVersions.Add(entry.Carried?.KeptVersions ?? []);
            return planned;
        }

        // Published numbers must not move merely because the software was upgraded.
        foreach (var step in StepCatalog.All)
        {
            var version = earlier.KeptVersions.GetValueOrDefault(step.Id, last.Versions.GetValueOrDefault(step.Id));
            if (version > 0 && version != step.Version)
            {
                planned.KeptVersions[step.Id] = version;
            }
        }

        return planned;
    }
}
