using Biomech.Contracts.Design;
using Biomech.Contracts.V1;
using Biomech.Formats;
using Biomech.Statistics.Comparisons;

namespace Biomech.Statistics.Study;

/// <summary>The order of a column's levels in a study, which no order of rows or spelling of ids can change.</summary>
internal sealed class DesignOrder(StudyDesign design, IEnumerable<StatisticsSettings> settings)
{
    // What a group is usually called that the others are set against. An earlier name wins.
    private static readonly string[] UsualControls =
        ["control", "controls", "usual", "usual_care", "conventional", "placebo", "sham", CohortNames.Healthy];

    private readonly ILookup<string, ScoreGroups> _groups =
        settings.SelectMany(own => own.Groups).ToLookup(entry => entry.Key, entry => entry.Value, StringComparer.OrdinalIgnoreCase);

    // A trial's control is that of every comparison of the same groups, so that all their differences point the same way.
    private readonly ILookup<string, string> _trialControls = settings.SelectMany(own => own.Comparisons)
        .OrderBy(entry => entry.Key, StringComparer.Ordinal).Select(entry => entry.Value)
        .Where(comparison => comparison is { Test: TestKind.Trial, Enabled: true })
        .SelectMany(ControlOf).ToLookup(control => control.Key, control => control.Value, StringComparer.OrdinalIgnoreCase);

    public LevelOrder Arrange(string column, List<string> met)
    {
        var name = Spelling.Fold(column);
        if (name == "arm")
        {
            return new([.. met.Order(StringComparer.Ordinal)], met.Find(arm => arm == ArmNames.Unaffected));
        }

        // Measures are met in the order in which the comparison lists them.
        if (name == "measure")
        {
            return new(met, Reference: null);
        }

        if (_groups[column].FirstOrDefault() is { } groups)
        {
            return new([.. groups.Names.Intersect(met).Union(met.Order(StringComparer.Ordinal))], Reference: null);
        }

        Condition ConditionOf(string level) => design.ConditionOf([KeyValuePair.Create(name, level)]);
        List<string> levels = met.TrueForAll(level => double.IsFinite(Observation.Parse(level)))
            ? [.. met.OrderBy(Observation.Parse)]
            : [.. met.OrderBy(ConditionOf, Condition.VisitOrder).ThenBy(level => level, StringComparer.Ordinal)];
        var declared = _trialControls[name].SelectMany(control => levels.Where(level => Spelling.LookAlike(level, control)));
        var controls = UsualControls.SelectMany(usual => levels.Where(level => Spelling.Same(level, usual)));
        return new(levels, declared.Concat(levels.Where(level => ConditionOf(level).IsBaseline)).Concat(controls).FirstOrDefault());
    }

    private static IEnumerable<KeyValuePair<string, string>> ControlOf(Comparison trial)
    {
        var factor = ComparisonPlan.Completed(trial, new HashSet<string>()).Factor;
        var references = trial.Reference.Where(entry => Spelling.Same(entry.Key, factor)).Select(entry => entry.Value);
        return references.Concat(trial.Levels.TakeLast(1)).Select(level => KeyValuePair.Create(Spelling.Fold(factor), level)).Take(1);
    }
}
