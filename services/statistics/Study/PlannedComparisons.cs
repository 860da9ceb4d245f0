using Biomech.Contracts;
using Biomech.Contracts.Design;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Formats;
using Biomech.Statistics.Comparisons;

namespace Biomech.Statistics.Study;

/// <summary>Runs each declared comparison on the rows of the recordings that declare it, one protocol at a time.</summary>
internal sealed class PlannedComparisons(StudyData data, int threads, CancellationToken cancellation)
{
    private static readonly string[] Arms = [ArmNames.Affected, ArmNames.Unaffected];

    private static readonly Dictionary<string, Comparison> Defaults = new()
    {
        ["arms"] = new() { Title = "Affected against unaffected arm" },
        ["arm-curves"] = new() { Title = "Affected against unaffected arm, over the whole movement", Test = TestKind.PairedCurves },
    };

    public List<ComparisonFamily> Run()
    {
        var plans =
            from settings in data.Settings
            from entry in DeclaredIn(settings)
            where entry.Value.Enabled
            group settings by (Name: entry.Key, Comparison: entry.Value);
        return
        [
            .. plans.SelectMany(plan => Families(plan.Key.Name, plan.Key.Comparison, new(plan, ReferenceEqualityComparer.Instance)))
                .OrderBy(family => family.Protocol, StringComparer.Ordinal)
                .ThenBy(family => family.Name, StringComparer.Ordinal),
        ];
    }

    private static IReadOnlyDictionary<string, Comparison> DeclaredIn(StatisticsSettings settings) =>
        settings.Comparisons.Count == 0 ? Defaults : settings.Comparisons;

    private static bool Names(Comparison comparison, string column) =>
        comparison.Pool.Concat(comparison.UnitOfAnalysis).Concat(comparison.TestedColumns())
            .Contains(column, StringComparer.OrdinalIgnoreCase);

    private static bool SpansProtocols(Comparison comparison)
    {
        try
        {
            return Names(comparison, "protocol");
        }
        catch (BadInputException)
        {
            // Reported in the comparison's own result.
            return false;
        }
    }

    private IEnumerable<ComparisonFamily> Families(string name, Comparison declared, HashSet<StatisticsSettings> declaredBy)
    {
        var isDefault = ReferenceEquals(Defaults.GetValueOrDefault(name), declared);
        var spans = SpansProtocols(declared);
        var comparison = declared.Clone();
        comparison.UnitOfAnalysis.Clear();
        comparison.UnitOfAnalysis.Add(declared.UnitOfAnalysis.Select(AsColumn).Prepend("participant").Distinct());
        comparison.Pool.Clear();
        comparison.Pool.Add(declared.Pool.Select(AsColumn));
        if (comparison is { UsesFactor: true, Factor: "arm", Levels.Count: 0 })
        {
            comparison.Levels.Add(Arms);
        }

        var protocols = data.RowsFor(comparison)
            .Where(row => declaredBy.Contains(row.Place.Settings)).GroupBy(row => spans ? "" : row["protocol"])
            .Where(rows => !isDefault || Arms.All(arm => rows.Any(row => row["arm"] == arm)))
            .Select(rows => (Name: rows.Key, rows.First().Place.Settings, Rows: rows.AsEnumerable())).ToList();
        if (protocols.Count == 0 && !isDefault)
        {
            protocols.Add(("", declaredBy.First(), []));
        }

        return protocols.Select(protocol => new ComparisonFamily
        {
            Name = name,
            Protocol = protocol.Name,
            Comparison = comparison,
            Alpha = protocol.Settings.Alpha,
            Results = { Results(comparison, protocol.Settings, protocol.Rows) },
        });
    }

    private List<ComparisonResult> Results(Comparison comparison, StatisticsSettings settings, IEnumerable<OutcomeObservation> rows)
    {
        try
        {
            var plan = comparison.Clone();
            plan.By.Clear();
            plan.By.Add(SplitColumns(comparison, settings));
            var concerned = Concerned(comparison, rows);
            if (Controls.AreComparedIn(comparison, concerned))
            {
                concerned = Controls.BesideEachLevel(concerned, [.. plan.By.Intersect(["arm", .. data.Labels])]);
            }

            var results = new ComparisonRunner(plan, settings, data.Layout).Run(concerned, threads, cancellation);
            results.ForEach(result => Place(result, comparison));

            // What the design itself rules out, such as a test of one participant, is said once and not for every measure.
            var reasons = results.Select(result => result.Tests.FirstOrDefault()?.NotTestable).Distinct().ToList();
            if (results.Count > 1 && reasons is [{ Length: > 0 } reason] && results.TrueForAll(result => result.Participants < 2))
            {
                return [ComparisonRunner.NotTestable(comparison, reason)];
            }

            return results;
        }
        catch (BadInputException error)
        {
            return [ComparisonRunner.NotTestable(comparison, error.Message.TrimEnd('.'))];
        }
    }

    /// <summary>Nothing is averaged over unless the comparison or the settings say so.</summary>
    private List<string> SplitColumns(Comparison comparison, StatisticsSettings settings)
    {
        var tested = comparison.TestedColumns();
        var unknown = tested.Concat(comparison.By).Concat(comparison.Where.Keys).Concat(comparison.UnitOfAnalysis)
            .FirstOrDefault(IsUnknown);
        if (unknown is not null)
        {
            var slip = data.Columns.Order(StringComparer.Ordinal).FirstOrDefault(column => Spelling.IsSlipFor(unknown, column));
            throw new BadInputException($"the study has no label or fact '{unknown}'{StudyMistakes.Suggesting(slip)}");
        }

        List<string> design = ["measure", "target", "task"];
        if (!Names(comparison, "side"))
        {
            design.Add("arm");
        }

        design.AddRange(data.Labels);
        var unnamed = design.Where(column => !Names(comparison, column))
            .Except(settings.RepetitionLabels, StringComparer.OrdinalIgnoreCase);
        return [.. unnamed.Append("unit").Union(comparison.By, StringComparer.OrdinalIgnoreCase)];
    }

    /// <summary>A row has nothing under <c>Task</c>, which would make one cell of all tasks without anyone noticing.</summary>
    private string AsColumn(string typed) => data.Columns.Contains(Spelling.Fold(typed)) ? Spelling.Fold(typed) : typed;

    private bool IsUnknown(string column) =>
        column != data.Layout.ValueName && !data.Columns.Contains(column) && !data.Layout.Measures.Contains(column);

    /// <summary>A measure that never has the factor, such as one of both arms together, is no part of a comparison by it.</summary>
    private static List<OutcomeObservation> Concerned(Comparison comparison, IEnumerable<OutcomeObservation> rows)
    {
        var wantsRepetitions = comparison.Aggregate == Aggregate.Sd || Names(comparison, "repetition");
        var isTarget = NamePatterns.Matcher(comparison.Targets);
        var isTask = NamePatterns.Matcher(comparison.Tasks);
        var chosen = rows.Where(row => row.Suits(wantsRepetitions)).GroupBy(row => row.OutcomeKey.Measure)
            .Where(measure => NamePatterns.Match(comparison.Measures, measure.Key))
            .OrderBy(measure => comparison.Measures.TakeWhile(pattern => !NamePatterns.Match([pattern], measure.Key)).Count())
            .Where(measure => !comparison.UsesFactor || measure.Any(row => row[comparison.Factor] != ""))
            .SelectMany(measure => measure)
            .Where(row => isTarget(row.OutcomeKey.Target) && isTask(row.OutcomeKey.Task)).ToList();
        if (chosen.Count == 0)
        {
            throw new BadInputException($"there is no {Sought(comparison)}");
        }

        return chosen;
    }

    private static string Sought(Comparison comparison)
    {
        var kind = comparison.IsOfCurves ? "curve" : "outcome";
        var sought = $"{kind} {string.Join(" or ", comparison.Measures)}".TrimEnd();
        if (comparison.Targets.Count + comparison.Tasks.Count > 0)
        {
            sought += " of these targets and tasks";
        }

        if (comparison.UsesFactor)
        {
            sought += $" with '{comparison.Factor}'";
        }

        return sought;
    }

    /// <summary>Moves the measure out of the conditions, and drops those that do not apply to it.</summary>
    private static void Place(ComparisonResult result, Comparison comparison)
    {
        var conditions = result.Conditions.ToDictionary(condition => condition.Name, condition => condition.Text);
        string Take(string name, IEnumerable<string> otherwise) =>
            conditions.Remove(name, out var entry) ? entry : string.Join(", ", otherwise);
        result.Measure = Take("measure", comparison.Measures);
        result.Target = Take("target", []);
        result.Unit = Take("unit", []);
        if (comparison.Transform != ValueTransform.None)
        {
            result.Unit = $"{SettingNames.Of(comparison.Transform)} {result.Unit}".TrimEnd();
        }

        result.Conditions.Clear();
        result.Conditions.Add(conditions.Where(condition => condition.Value != "" || comparison.By.Contains(condition.Key))
            .Select(condition => new NamedText(condition.Key, condition.Value == "" ? "unknown" : condition.Value)));
    }
}
