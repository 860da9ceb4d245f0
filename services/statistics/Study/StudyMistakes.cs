using Biomech.Contracts.V1;
using Biomech.Formats;
using Biomech.Statistics.Comparisons;

namespace Biomech.Statistics.Study;

/// <summary>What a study's own description gets wrong. A protocol's comparison may well not fit a study, but its own is meant to.</summary>
internal static class StudyMistakes
{
    public static IEnumerable<string> In(StudyData data, List<ComparisonFamily> families, StatisticsSettings? own) =>
    [
        .. data.People.SelectMany(person => person.Problems.Select(problem => $"Participant {person.Name}: {problem}.")),
        .. data.Visits.Problems,
        .. data.Settings.SelectMany(settings => settings.Groups).Where(groups => !StudyPerson.IsSound(groups.Value))
            .Select(groups => groups.Key).Distinct()
            .Select(name => $"statistics.groups.{name} needs a 'score', rising 'up_to' limits, and one more of 'names' than limits."),
        .. families.Where(family => own?.Comparisons.GetValueOrDefault(family.Name) is not null).GroupBy(family => family.Name)
            .SelectMany(same => InComparison(data, [.. same]), (same, mistake) => $"The comparison '{same.Key}' {mistake}."),
    ];

    /// <summary>To follow a name that the study does not have. Empty without a suggestion.</summary>
    public static string Suggesting(string? nearest) => nearest is null ? "" : $" (the nearest is '{nearest}')";

    private static string Hint(string name, IEnumerable<string> known) =>
        Suggesting(Spelling.Nearest(name, known.Order(StringComparer.Ordinal)));

    private static IEnumerable<string> InComparison(StudyData data, List<ComparisonFamily> families)
    {
        var tests = families.SelectMany(family => family.Results).SelectMany(result => result.Tests).ToList();
        var hasScores = families.Exists(family => family.Results.Any(result => result.GroupEstimates.Count > 0));
        if (tests.Count > 0 && tests.TrueForAll(test => test.P is null) && !hasScores)
        {
            return [$"is not testable: {tests[0].NotTestable}"];
        }

        var comparison = families[0].Comparison;
        var measures = data.RowsFor(comparison).Select(row => row.OutcomeKey.Measure).ToHashSet();
        var primary = families.SelectMany(family => family.Results).Where(result => result.IsPrimary)
            .SelectMany(result => new[] { result.Measure, $"{result.Measure}.{result.Target}" });
        return
        [
            .. comparison.Measures
                .Where(pattern => !NamePatterns.IsExclusion(pattern) && !measures.Any(name => NamePatterns.Match([pattern], name)))
                .Select(pattern => $"leaves out '{pattern}', since the study has no such measure{Hint(pattern, measures)}"),
            .. comparison.Primary.Except(primary)
                .Select(outcome => $"has no result for its primary outcome '{outcome}'"),
            .. comparison.Pool.Where(column => !data.Columns.Contains(column))
                .Select(column => $"pools nothing over '{column}', since the study has no such label{Hint(column, data.Columns)}"),
            .. HealthyAmongPatients(data, comparison),
        ];
    }

    /// <summary>Either their side was not noted, or the healthy controls and the control group are both called "control".</summary>
    private static IEnumerable<string> HealthyAmongPatients(StudyData data, Comparison comparison)
    {
        if (comparison is not { Test: TestKind.Trial or TestKind.Responders, UsesFactor: true })
        {
            return [];
        }

        var byGroup = data.People.GroupBy(person => person.Facts.GetValueOrDefault(comparison.Factor, ""));
        return
            from members in byGroup
            let sideless = members.Where(person => person.Participant.Affected == Side.Unspecified).Select(person => person.Name).ToList()
            where members.Key != "" && sideless.Count > 0 && sideless.Count < members.Count()
            select $"has {string.Join(", ", sideless)} among the patients of '{comparison.Factor}' {members.Key}, without an affected "
                + "side. They count wherever no arm is chosen; give their side, or give healthy controls a group of their own";
    }
}
