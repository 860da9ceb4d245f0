using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Formats;
using Biomech.Statistics.Methods;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Biomech.Statistics.Comparisons;

/// <summary>The rows of one result. It turns them into readings, and accounts in the result for every row that it leaves out.</summary>
internal sealed class Slice(
    Comparison comparison, StatisticsSettings settings, TableLayout layout, ColumnRoles roles, IReadOnlyList<Observation> rows)
{
    private const int MostNamed = 5;

    // The logit of 0 or 1 is infinite, so proportions are first kept within these.
    private const double LowestProportion = 0.001;
    private const double HighestProportion = 0.999;

    private readonly Pooling _pooling = new(comparison.Pool);

    public Comparison Comparison => comparison;

    public StatisticsSettings Settings => settings;

    public TableLayout Layout => layout;

    public ColumnRoles Roles => roles;

    public SecondVariables Variables => field ??= new(this);

    public ComparisonResult Result { get; } = new();

    /// <summary>The first column of the unit of analysis.</summary>
    public string PersonColumn => comparison.UnitOfAnalysis[0];

    private ValueTransform Transform => comparison.Test == TestKind.FisherPooling ? ValueTransform.FisherZ : comparison.Transform;

    /// <summary>In the order met, also in rows whose value is missing.</summary>
    public List<string> LevelsOf(string column) => [.. rows.Select(row => row[column]).Where(level => level != "").Distinct()];

    public double ValueOf(Observation row) => Transform switch
    {
        ValueTransform.Log => Math.Log(row.Value),
        ValueTransform.Logit when row.Value is >= 0 and <= 1 =>
            SpecialFunctions.Logit(Math.Clamp(row.Value, LowestProportion, HighestProportion)),
        ValueTransform.FisherZ when Math.Abs(row.Value) <= 1 + Descriptives.Noise => Correlations.FisherZ(row.Value),
        ValueTransform.Logit or ValueTransform.FisherZ => double.NaN,
        _ => row.Value,
    };

    /// <summary>One reading for each unit and each combination of these columns.</summary>
    /// <param name="levels">Keeps only these levels of the first column, which is a choice and not a loss.</param>
    public List<Reading> Readings(IReadOnlyList<string> columns, IReadOnlyList<string>? levels = null)
    {
        string[] needed = [PersonColumn, .. columns];
        if (comparison.HasChange)
        {
            needed = [.. needed, comparison.Change.Factor];
        }

        var usable = Usable(rows.Where(row => levels is null || row[columns[0]] == "" || levels.Contains(row[columns[0]])), needed);
        string[] key = [.. comparison.UnitOfAnalysis.Union(needed)];
        var readings = usable.GroupBy(row => row.Key(key))
            .Select(group => (IReadOnlyList<Observation>)[.. group])
            .Select(same => new Reading(same[0].Key(comparison.UnitOfAnalysis), same, Aggregated(same), _pooling)).ToList();
        WarnOfDuplicates(readings);
        LeaveOut(
            readings,
            reading => !double.IsFinite(reading.Value),
            TestWarnings.SingleRepetition,
            "Observations with one row, and so no spread,");
        if (!comparison.IsPaired && _pooling.Incomplete(readings) is { Count: > 0 } incomplete)
        {
            Result.Warn(
                TestWarnings.UnevenPooling, $"The values of {Named(incomplete)} cover fewer levels of {_pooling.Name} than the others'.");
        }

        return comparison.HasChange ? Changes(readings, [.. comparison.UnitOfAnalysis.Union(columns)]) : readings;
    }

    public void LeaveOut(List<Reading> readings, Predicate<Reading> test, TestWarning warning, string what) =>
        Report(warning, what, Removed(readings, test).ConvertAll(reading => reading.Rows[0]));

    /// <summary>Notes who and what went into the result.</summary>
    /// <param name="modelled">Columns whose dependence the test accounts for.</param>
    public void Use(IReadOnlyList<Reading> readings, params IReadOnlyList<string> modelled)
    {
        Result.Participants = readings.DistinctBy(reading => reading[PersonColumn]).Count();
        NoteFlags(Reading.FlagsOf(readings));
        Result.Warnings.Add(layout.Doubts(readings));

        // A description claims nothing, so it may count one person's values as it likes.
        var isDescription = comparison.Test == TestKind.Describe;
        string[] accounted =
            [.. comparison.UnitOfAnalysis.Where((column, place) => place == 0 || isDescription || modelled.Contains(column))];
        if (readings.DistinctBy(reading => reading.Unit).Count() > readings.DistinctBy(reading => reading.Rows[0].Key(accounted)).Count())
        {
            var unit = string.Join(", ", comparison.UnitOfAnalysis);
            Result.Warn(
                TestWarnings.PseudoReplication,
                $"Several values of one {PersonColumn} are treated as independent ({unit}), so p may mislead.");
        }

        if (layout.UnusedPersonColumn is { } person && !isDescription
            && readings.CountBy(reading => reading[person]).Any(same => same is { Key: not "", Value: > 1 }))
        {
            Result.Warn(
                TestWarnings.DependentValues,
                $"The same {person} gives several rows that are treated as independent; name that column with --pair or in the formula.");
        }
    }

    public void NoteFlags(IEnumerable<string> flags)
    {
        List<string> all = [.. Result.Flags.Union(flags).Order(StringComparer.Ordinal)];
        Result.Flags.Clear();
        Result.Flags.Add(all);
    }

    public void Report(TestWarning warning, string what, List<Observation> lost)
    {
        if (lost.Count > 0)
        {
            Result.Warn(warning, $"{what} were left out: {lost.Count}, of {Named(lost)}.");
        }
    }

    /// <summary>Warns when a test that takes its readings as independent gets several from one unit.</summary>
    public void ExpectIndependent(IReadOnlyList<Reading> readings, string remedy)
    {
        if (readings.DistinctBy(reading => reading.Unit).Count() < readings.Count)
        {
            Result.Warn(
                TestWarnings.DependentValues, $"The same {PersonColumn} gives several values that are treated as independent; {remedy}.");
        }
    }

    private static List<T> Removed<T>(List<T> items, Predicate<T> test)
    {
        var removed = items.FindAll(test);
        if (removed.Count > 0)
        {
            items.RemoveAll(test);
        }

        return removed;
    }

    private List<Observation> Usable(IEnumerable<Observation> chosen, string[] needed)
    {
        var usable = chosen.ToList();
        foreach (var flag in comparison.ExcludeFlags)
        {
            LeaveOut(usable, row => row.Flags.Contains(flag), TestWarnings.FlaggedValues, $"Rows flagged {flag}");
        }

        LeaveOut(usable, row => !double.IsFinite(row.Value), TestWarnings.MissingValues, "Rows without a value");
        LeaveOut(usable, row => !double.IsFinite(ValueOf(row)), TestWarnings.OutOfRange, "Rows whose value the transform cannot take");
        foreach (var column in needed.Distinct())
        {
            LeaveOut(usable, row => row[column] == "", TestWarnings.MissingEntries, $"Rows without '{column}'");
            WarnOfSimilarLevels(column);
        }

        if (comparison.HasChange)
        {
            var (from, to) = ChangeLevels();
            usable.RemoveAll(row => row[comparison.Change.Factor] != from && row[comparison.Change.Factor] != to);
        }

        if (comparison.IsPaired || comparison.HasChange)
        {
            var unmatched = _pooling.Unmatched(usable, comparison.UnitOfAnalysis, needed);
            LeaveOut(usable, unmatched.Contains, TestWarnings.Unpaired, $"Rows without a partner of the same {_pooling.Name}");
        }

        return usable;
    }

    private void LeaveOut(List<Observation> usable, Predicate<Observation> test, TestWarning warning, string what) =>
        Report(warning, what, Removed(usable, test));

    /// <summary>They may be a slip of the hand or really differ, so they are kept apart.</summary>
    private void WarnOfSimilarLevels(string column)
    {
        var similar = LevelsOf(column).GroupBy(Spelling.Outline);
        if (similar.FirstOrDefault(spellings => spellings.Count() > 1) is { } alike)
        {
            Result.Warn(TestWarnings.SimilarLevels, $"'{string.Join("' and '", alike)}' count as different values of '{column}'.");
        }
    }

    /// <summary>Rows that differ in a column which the test was not told of, such as the time, are seldom meant to be averaged.</summary>
    private void WarnOfDuplicates(List<Reading> readings)
    {
        if (layout.HasRepetitions || readings.FindAll(reading => reading.Rows.Count > 1) is not { Count: > 0 } repeated)
        {
            return;
        }

        bool Varies(string column) => repeated.Exists(reading => reading.Rows.Any(row => row[column] != reading[column]));
        var mixed = layout.UnusedColumns.Where(Varies).Take(MostNamed).ToList();
        var remedy = mixed.Count == 0 ? "" : $" They differ in '{string.Join("', '", mixed)}'; --by or --where keeps such rows apart.";
        Result.Warn(TestWarnings.DuplicatedRows, $"Several rows were combined into one value for {Named(repeated)}.{remedy}");
    }

    private string Named(List<Reading> some) => Named(some.Select(reading => reading.Rows[0]));

    private string Named(IEnumerable<Observation> some)
    {
        var names = some.Select(row => row[PersonColumn] is { Length: > 0 } name ? name : "(empty)").Distinct().ToList();
        var more = names.Count > MostNamed ? $" and {names.Count - MostNamed} more" : "";
        return $"{PersonColumn} {string.Join(", ", names.Take(MostNamed))}{more}";
    }

    private double Aggregated(IReadOnlyList<Observation> same) => comparison.Aggregate switch
    {
        Aggregate.Median => same.Select(ValueOf).Median(),
        Aggregate.Sd => same.Select(ValueOf).StandardDeviation(),
        _ => _pooling.CellsOf(same).Select(cell => cell.Select(ValueOf).Mean()).Mean(),
    };

    private (string From, string To) ChangeLevels() =>
        (roles.Spelled(comparison.Change.Factor, comparison.Change.From), roles.Spelled(comparison.Change.Factor, comparison.Change.To));

    private List<Reading> Changes(List<Reading> readings, string[] key)
    {
        var factor = comparison.Change.Factor;
        var (from, to) = ChangeLevels();
        Dictionary<string, Reading> At(string level) =>
            readings.Where(reading => reading[factor] == level).ToDictionary(reading => reading.Rows[0].Key(key));
        var before = At(from);
        var after = At(to);
        var lone = before.Concat(after).Where(entry => !before.ContainsKey(entry.Key) || !after.ContainsKey(entry.Key));
        Report(TestWarnings.Unpaired, $"Values without both levels of '{factor}'", [.. lone.Select(entry => entry.Value.Rows[0])]);

        static Reading Change(Reading later, Reading earlier) => later with
        {
            Rows = [.. later.Rows, .. earlier.Rows],
            Value = Descriptives.Difference(later.Value, earlier.Value),
            Ends = (earlier, later),
        };
        return [.. after.Where(entry => before.ContainsKey(entry.Key)).Select(entry => Change(entry.Value, before[entry.Key]))];
    }
}
