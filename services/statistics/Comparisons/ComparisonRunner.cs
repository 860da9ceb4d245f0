using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Statistics.Methods;

namespace Biomech.Statistics.Comparisons;

/// <summary>Runs one comparison on rows from a study or from a user's table.</summary>
/// <param name="comparison">With its unit of analysis filled in, and in <c>by</c> every column to repeat the test for.</param>
internal sealed class ComparisonRunner(Comparison comparison, StatisticsSettings settings, TableLayout layout)
{
    public static ComparisonResult NotTestable(Comparison comparison, string reason) =>
        new() { Tests = { new TestResult { Method = SettingNames.Of(comparison.Test), NotTestable = reason } } };

    /// <summary>The rows that pass the comparison's <c>where</c>.</summary>
    public static List<Observation> Chosen(Comparison comparison, IEnumerable<Observation> rows) =>
        [.. comparison.Where.Aggregate(rows, (kept, filter) => kept.Where(row => row.Has(filter.Key, filter.Value)))];

    /// <summary>The results in the order of their first rows, with p values adjusted across them.</summary>
    public List<ComparisonResult> Run(IEnumerable<Observation> rows, int threads = 1, CancellationToken cancellation = default)
    {
        var filters = comparison.Where.ToArray();
        var chosen = Chosen(comparison, rows);
        var roles = new ColumnRoles(comparison, layout, chosen);
        var slices = chosen.GroupBy(row => row.Key(comparison.By)).ToList();
        if (slices.Count == 0)
        {
            var wanted = string.Join(" and ", filters.Select(filter => $"'{filter.Key}' {filter.Value}"));
            return [NotTestable(comparison, filters.Length == 0 ? "there are no values" : $"no value has {wanted}")];
        }

        var tested = slices.AsParallel().AsOrdered().WithDegreeOfParallelism(threads).WithCancellation(cancellation)
            .Select(slice => WithAndWithoutExcluded([.. slice], roles)).ToList();

        // Leaving people out asks the same questions again, so it makes a second family and not a larger one.
        // A result that is in both keeps the adjustment of the family with everyone.
        if (tested.Exists(forms => forms.Count > 1))
        {
            Adjust(tested.ConvertAll(forms => forms[^1]));
        }

        Adjust(tested.ConvertAll(forms => forms[0]));
        foreach (var without in tested.SelectMany(forms => forms.Skip(1)))
        {
            without.IsPrimary = false;
        }

        List<ComparisonResult> results = [.. tested.SelectMany(forms => forms)];
        WarnOfUnknownExclusions(slices.SelectMany(slice => slice), results);
        return results;
    }

    private static bool IsFinite(TestResult test) =>
        double.IsFinite((test.P ?? 0) + (test.Statistic ?? 0) + (test.Df ?? 0) + (test.DfDenominator ?? 0));

    private static void Adjust(List<ComparisonResult> family)
    {
        // That an intercept differs from zero is no finding, so it neither gets an adjustment nor adds to the others'.
        static bool IsIntercept(TestResult test) => test.Term == "(Intercept)";
        var asked = family.ConvertAll(result => result.Tests.Where(test => !IsIntercept(test)).ToLookup(test => test.IsFollowUp));
        foreach (var alike in family.Zip(asked).GroupBy(result => result.First.IsPrimary, result => result.Second[false]))
        {
            Multiplicity.Adjust(alike.SelectMany(tests => tests));
        }

        asked.ForEach(tests => Multiplicity.Adjust(tests[true]));
        foreach (var intercept in family.SelectMany(result => result.Tests).Where(IsIntercept))
        {
            intercept.PHolm = intercept.P;
            intercept.PBh = intercept.P;
        }
    }

    private void WarnOfUnknownExclusions(IEnumerable<Observation> rows, List<ComparisonResult> results)
    {
        var column = comparison.UnitOfAnalysis[0];
        foreach (var id in comparison.Exclude.Where(id => !rows.Any(row => row[column].Equals(id, StringComparison.OrdinalIgnoreCase))))
        {
            results.ForEach(result => result.Warn(TestWarnings.NotExcluded, $"No value has {column} '{id}', so it could not be excluded."));
        }
    }

    private List<ComparisonResult> WithAndWithoutExcluded(List<Observation> rows, ColumnRoles roles)
    {
        var excluded = comparison.Exclude.ToHashSet(StringComparer.OrdinalIgnoreCase);
        var kept = excluded.Count == 0 ? rows : rows.FindAll(row => !excluded.Contains(row[comparison.UnitOfAnalysis[0]]));
        if (kept.Count == rows.Count)
        {
            return [Test(rows, rows[0], roles)];
        }

        var without = Test(kept, rows[0], roles);
        without.Conditions.Add(new NamedText("without", string.Join(", ", comparison.Exclude)));
        return [Test(rows, rows[0], roles), without];
    }

    private ComparisonResult Test(List<Observation> rows, Observation example, ColumnRoles roles)
    {
        var slice = new Slice(comparison, settings, layout, roles, rows);
        var result = slice.Result;
        result.Conditions.Add(comparison.By.Select(column => new NamedText(column, example[column])));
        result.IsPrimary = layout.IsPrimary(example);
        if (comparison.AsPublished)
        {
            result.Warn(TestWarnings.AsPublished, "This is the paper's own form of the test, kept for comparison with it.");
        }

        try
        {
            Action<Slice> run = comparison switch
            {
                { Test: TestKind.Trial } => TrialTest.Run,
                { Test: TestKind.ZScores } => PersonTests.ZScores,
                { Test: TestKind.Responders } => PersonTests.Responders,
                { IsModel: true } => ModelTests.Run,
                { IsCorrelation: true } => VariableTests.Correlate,
                { UsesFactor: true } => LevelTests.Run,
                _ => VariableTests.OfOneSample,
            };
            run(slice);
            NotTestableException.ThrowIf(!result.Tests.All(IsFinite), "the values are too extreme to compute with");
        }
        catch (NotTestableException error)
        {
            result.Tests.Clear();
            result.Tests.Add(NotTestable(comparison, error.Message).Tests);
        }

        if (result.Tests.FirstOrDefault() is { } main)
        {
            if (main.Term == "" && comparison.UsesFactor)
            {
                main.Term = comparison.Factor;
            }

            if (main.PMin >= settings.Alpha)
            {
                result.Warn(TestWarnings.TooFewForAlpha, $"With n = {main.N} the exact p cannot be below {main.PMin:G3}.");
            }
        }

        return result;
    }
}
