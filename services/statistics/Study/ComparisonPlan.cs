using Biomech.Contracts;
using Biomech.Contracts.Design;
using Biomech.Contracts.V1;
using Biomech.Formats;
using Biomech.Statistics.Comparisons;

namespace Biomech.Statistics.Study;

/// <summary>A declared comparison, fitted to a study: the rows that it concerns, and every column for which it is repeated.</summary>
internal sealed class ComparisonPlan
{
    /// <exception cref="BadInputException">It names something that the study does not have.</exception>
    public ComparisonPlan(Comparison completed, StatisticsSettings settings, StudyData data, IEnumerable<OutcomeObservation> rows)
    {
        bool IsKnown(string column) =>
            column == data.Layout.ValueName || data.Columns.Contains(column) || data.Layout.Measures.Contains(column);
        if (ComparisonCheck.UnknownNames(completed, IsKnown, data.Columns).FirstOrDefault() is { } mistake)
        {
            throw new BadInputException(mistake);
        }

        Settings = settings;
        Comparison = completed.Clone();
        Comparison.By.Clear();
        Comparison.By.Add(SplitColumns(completed, settings, data.Labels));
        Layout = data.Layout with { IsPrimary = IsPrimary };
        WantsRepetitions = completed.Aggregate == Aggregate.Sd || Names(completed, "repetition")
            || completed.Where.ContainsKey("repetition");
        Rows = Concerned(completed, rows);
        HasControls = Controls.AreComparedIn(completed, Rows);
        if (HasControls)
        {
            BorrowedColumns =
                [.. Comparison.By.Concat(completed.Where.Keys).Intersect(["arm", .. data.Labels], StringComparer.OrdinalIgnoreCase)];
            Rows = Controls.BesideEachLevel(Rows, BorrowedColumns);
        }

        if (completed.Test is TestKind.Trial or TestKind.Responders)
        {
            // Someone whose affected side was not noted still counts, if they are in one of the patients' groups.
            var column = completed.UsesFactor ? completed.Factor : "cohort";
            var ofPatients = Rows.Where(row => !row.Place.IsOfControl).Select(row => row[column]).ToHashSet();
            if (ofPatients.Count > 0 && Rows.RemoveAll(row => !ofPatients.Contains(row[column])) > 0)
            {
                ColumnOfPatients = column;
            }
        }
    }

    /// <summary>With every column to repeat the test for in <c>by</c>.</summary>
    public Comparison Comparison { get; }

    public StatisticsSettings Settings { get; }

    public TableLayout Layout { get; set; }

    /// <summary>Before the comparison's <c>where</c>.</summary>
    public List<OutcomeObservation> Rows { get; }

    public bool WantsRepetitions { get; }

    /// <summary>Whether it sets patients against healthy controls.</summary>
    public bool HasControls { get; }

    /// <summary>The column by which healthy controls were left out, as they are of a trial's groups. Null where none were.</summary>
    public string? ColumnOfPatients { get; }

    /// <summary>The columns whose levels the controls take from the patients, where they have none.</summary>
    public IReadOnlyList<string> BorrowedColumns { get; } = [];

    /// <summary>With the defaults that depend on the test, and with its columns as the study spells them.</summary>
    public static Comparison Completed(Comparison declared, IReadOnlySet<string> columns)
    {
        // A row has nothing under "Task", which would make one cell of all tasks without anyone noticing.
        string AsColumn(string typed) => columns.Contains(Spelling.Fold(typed)) ? Spelling.Fold(typed) : typed;
        var comparison = declared.Clone();
        comparison.UnitOfAnalysis.Clear();
        comparison.UnitOfAnalysis.Add(declared.UnitOfAnalysis.Select(AsColumn).Prepend("participant").Distinct());
        comparison.Pool.Clear();
        comparison.Pool.Add(declared.Pool.Select(AsColumn));
        if (comparison.Factor == "arm" && comparison.Test is TestKind.Trial or TestKind.ZScores or TestKind.Responders)
        {
            comparison.Factor = comparison.Test switch { TestKind.Trial => "group", TestKind.ZScores => "cohort", _ => "" };
        }

        if (comparison is { UsesFactor: true, Factor: "arm", Levels.Count: 0 })
        {
            comparison.Levels.Add([ArmNames.Affected, ArmNames.Unaffected]);
        }

        return comparison;
    }

    public static bool Names(Comparison comparison, string column) =>
        comparison.Pool.Concat(comparison.UnitOfAnalysis).Concat(comparison.TestedColumns())
            .Contains(column, StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether an entry of a comparison's <c>primary</c> means this row's outcome.</summary>
    public static bool IsNamedBy(string outcome, Observation row) =>
        outcome == row["measure"] || outcome == $"{row["measure"]}.{row["target"]}";

    /// <summary>Nothing is averaged over unless the comparison or the settings say so.</summary>
    private static List<string> SplitColumns(Comparison comparison, StatisticsSettings settings, IReadOnlyList<string> labels)
    {
        List<string> design = ["measure", "target", "task"];
        if (!Names(comparison, "side"))
        {
            design.Add("arm");
        }

        design.AddRange(labels);
        var unnamed = design.Where(column => !Names(comparison, column))
            .Except(settings.RepetitionLabels, StringComparer.OrdinalIgnoreCase);
        return [.. unnamed.Append("unit").Union(comparison.By, StringComparer.OrdinalIgnoreCase)];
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

    /// <summary>A test of the unaffected arm alone is no primary outcome, unless the comparison asks for that arm.</summary>
    private bool IsPrimary(Observation row) => Comparison.Primary.Any(outcome => IsNamedBy(outcome, row))
        && !(row["arm"] == ArmNames.Unaffected && Comparison.By.Contains("arm") && !Comparison.Where.ContainsKey("arm"));

    /// <summary>A measure that never has the factor, such as one of both arms together, is no part of a comparison by it.</summary>
    private List<OutcomeObservation> Concerned(Comparison comparison, IEnumerable<OutcomeObservation> rows)
    {
        var isTarget = NamePatterns.Matcher(comparison.Targets);
        var isTask = NamePatterns.Matcher(comparison.Tasks);
        var chosen = rows.Where(row => row.Suits(WantsRepetitions)).GroupBy(row => row.OutcomeKey.Measure)
            .Where(measure => NamePatterns.Match(comparison.Measures, measure.Key))
            .OrderBy(measure => comparison.Measures.TakeWhile(pattern => !NamePatterns.Match([pattern], measure.Key)).Count())
            .Where(measure => !comparison.UsesFactor || measure.Any(row => row[comparison.Factor] != ""))
            .SelectMany(measure => measure)
            .Where(row => row.Place.IsVisit || (isTarget(row.OutcomeKey.Target) && isTask(row.OutcomeKey.Task))).ToList();
        if (chosen.Count == 0)
        {
            throw new BadInputException($"there is no {Sought(comparison)}");
        }

        return chosen;
    }
}
