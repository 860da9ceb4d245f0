using Biomech.Contracts;
using Biomech.Contracts.Design;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Formats;
using Biomech.Statistics.Comparisons;

namespace Biomech.Statistics.Study;

/// <summary>
/// Finds the flags, columns, levels and measures that a study's own comparisons name and that it does not have. It needs only the
/// study's description, so that a slip is found before anything is analysed.
/// </summary>
internal sealed class ComparisonCheck
{
    private const string EventLabel = "label_";

    // Labels that the analyses add.
    private static readonly string[] AddedLabels = ["threshold", "variant"];

    private readonly HashSet<string> _columns;
    private readonly ILookup<string, string> _levels;
    private readonly List<string> _measures;
    private readonly DesignOrder _order;

    private ComparisonCheck(IReadOnlyList<Recording> recordings, List<StatisticsSettings> settings, StudyDesign design)
    {
        _order = new DesignOrder(design, settings);
        var visits = new StudyVisits(recordings, design);
        var people = recordings.Select(recording => recording.Participant).DistinctBy(person => (person.Site, person.Id)).ToList();
        List<KeyValuePair<string, string>> entries =
        [
            .. recordings.SelectMany(recording => recording.Labels),
            .. recordings.SelectMany(recording => recording.Events).SelectMany(entry => entry.Columns)
                .Where(column => column.Key.StartsWith(EventLabel, StringComparison.Ordinal))
                .Select(column => KeyValuePair.Create(column.Key[EventLabel.Length..], column.Value)),
            .. people.SelectMany(person => new StudyPerson(person, person.Id).Facts),
            .. people.SelectMany(visits.Of).SelectMany(visit => visit.Labels.Concat(visit.Facts)),
            .. settings.SelectMany(own => own.Groups)
                .SelectMany(group => group.Value.Names, (group, name) => KeyValuePair.Create(group.Key, name)),
            new("arm", ArmNames.Affected), new("arm", ArmNames.Unaffected), new("side", "left"), new("side", "right"),
        ];
        _levels = entries.Distinct().ToLookup(entry => entry.Key, entry => entry.Value, StringComparer.OrdinalIgnoreCase);
        _columns = new(
            [.. StudyData.OwnColumns, .. StudyPerson.DerivedColumns, .. AddedLabels, .. _levels.Select(column => column.Key)],
            StringComparer.OrdinalIgnoreCase);
        _measures = [.. Terms.All<Measure>().Select(measure => measure.Name), .. visits.Scores];
    }

    /// <summary>A protocol's comparisons may well not fit a study, so only those that the study itself writes are checked.</summary>
    public static IEnumerable<string> Mistakes(IReadOnlyList<Recording> recordings)
    {
        var inputs = recordings
            .DistinctBy(recording => (recording.Protocol?.Name, recording.StudyAnalysis, recording.Analysis))
            .Select(recording => new RecordingInput { Recording = recording, Settings = SettingsLayers.Resolve(recording) })
            .ToList();
        var layers = inputs
            .Select(input => (
                Own: SettingsLayers.Merge(input.Recording.StudyAnalysis, input.Recording.Analysis).Statistics,
                Full: input.Settings.Statistics))
            .Distinct().ToList();
        var check = new ComparisonCheck(recordings, layers.ConvertAll(layer => layer.Full), new StudyDesign(inputs));
        var ofComparisons =
            from layer in layers
            from name in layer.Own?.Comparisons.Keys ?? []
            where layer.Full.Comparisons[name].Enabled
            from mistake in check.In(layer.Full.Comparisons[name], layer.Full)
            select $"statistics.comparisons.{name}: {mistake}.";
        var ofGroups =
            from layer in layers
            from entry in layer.Own?.Groups ?? []
            let score = layer.Full.Groups[entry.Key].Score
            where !check._columns.Contains(score)
            select $"statistics.groups.{entry.Key}: the study has no fact '{score}'{Hint(score, check._columns)}.";
        return ofComparisons.Concat(ofGroups).Distinct();
    }

    /// <summary>The mistakes that leave nothing to test.</summary>
    /// <exception cref="BadInputException">The comparison lacks something that its test needs.</exception>
    public static IEnumerable<string> UnknownNames(Comparison comparison, Func<string, bool> isKnown, IEnumerable<string> columns)
    {
        var flags = Terms.All<Flag>().Select(flag => flag.Name).ToList();
        string[] named =
        [
            .. comparison.TestedColumns(), .. comparison.By, .. comparison.Where.Keys,
            .. comparison.UnitOfAnalysis, .. comparison.Reference.Keys,
        ];
        string? Slip(string column) => columns.Order(StringComparer.Ordinal).FirstOrDefault(known => Spelling.IsSlipFor(column, known));
        return
        [
            .. named.Where(column => !isKnown(column))
                .Select(column => $"the study has no label or fact '{column}'{StudyMistakes.Suggesting(Slip(column))}"),
            .. comparison.ExcludeFlags.Except(flags).Select(flag => $"there is no flag '{flag}'{Hint(flag, flags)}"),
        ];
    }

    private static string Hint(string name, IEnumerable<string> known) => Spelling.NearestHint(name, known.Order(StringComparer.Ordinal));

    private List<string> In(Comparison declared, StatisticsSettings settings)
    {
        var comparison = ComparisonPlan.Completed(declared, _columns);
        bool IsKnown(string name) => name == "value" || _columns.Contains(name) || _measures.Contains(name.Split('.')[0]);
        try
        {
            List<string> mistakes =
            [
                .. UnknownNames(comparison, IsKnown, _columns),
                .. comparison.Pool.Where(column => !_columns.Contains(column))
                    .Select(column => $"the study has no label '{column}' to pool over{Hint(column, _columns)}"),
                .. comparison.Measures.Concat(comparison.Primary.Select(outcome => outcome.Split('.')[0]))
                    .Where(pattern => !NamePatterns.IsExclusion(pattern) && !_measures.Exists(name => NamePatterns.Match([pattern], name)))
                    .Select(pattern => $"there is no measure or visit's score '{pattern}'{Hint(pattern, _measures)}"),
                .. NamedLevels(comparison).Where(named => IsUnknownLevel(named.Key, named.Value))
                    .Select(named => $"'{named.Key}' has no level '{named.Value}'{Hint(named.Value, _levels[named.Key])}"),
            ];
            if (comparison.MinChangeFrom != ""
                && settings.Comparisons.GetValueOrDefault(comparison.MinChangeFrom)?.Test != TestKind.Reliability)
            {
                mistakes.Add($"min_change_from names '{comparison.MinChangeFrom}', which is no comparison with the test reliability");
            }

            if (LacksBaseline(comparison))
            {
                var visits = string.Join(", ", _levels[comparison.Visit].Order(StringComparer.Ordinal));
                mistakes.Add($"no level of '{comparison.Visit}' ({visits}) is known as the baseline; name it in design.baselines");
            }

            return mistakes;
        }
        catch (BadInputException error)
        {
            return [error.Message.TrimEnd('.')];
        }
    }

    private bool LacksBaseline(Comparison comparison) =>
        comparison.Test == TestKind.Trial && _levels.Contains(comparison.Visit)
        && !comparison.Reference.Keys.Any(column => Spelling.Same(column, comparison.Visit))
        && _order.Arrange(comparison.Visit, [.. _levels[comparison.Visit]]).Reference is null;

    /// <summary>Tasks, targets and other sites are not known before the analysis, so any level of theirs may be right.</summary>
    private bool IsUnknownLevel(string column, string level) =>
        _levels.Contains(column) && !_levels[column].Any(known => Spelling.LookAlike(known, level));

    private List<KeyValuePair<string, string>> NamedLevels(Comparison comparison)
    {
        List<KeyValuePair<string, string>> named = [.. comparison.Where, .. comparison.Reference];
        var levelled = comparison.UsesFactor ? comparison.Factor : null;
        if (comparison.IsModel)
        {
            levelled = comparison.TestedColumns().Where(_columns.Contains).Except(["participant", "recording"])
                .MinBy(column => comparison.Levels.Count(level => IsUnknownLevel(column, level)));
        }

        if (levelled is not null)
        {
            named.AddRange(comparison.Levels.Select(level => KeyValuePair.Create(levelled, level)));
        }

        if (comparison.HasChange)
        {
            named.AddRange([new(comparison.Change.Factor, comparison.Change.From), new(comparison.Change.Factor, comparison.Change.To)]);
        }

        if (comparison is { Test: TestKind.Trial, At: not "" })
        {
            named.Add(new(comparison.Visit, comparison.At));
        }

        return named;
    }
}
