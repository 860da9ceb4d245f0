using System.Text;
using Biomech.Contracts.V1;
using Biomech.Statistics.Methods;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Biomech.Statistics.Comparisons;

/// <summary>The one value of an observation, such as a participant, under one set of levels.</summary>
/// <param name="Unit">Equal for the values that a paired test pairs.</param>
internal sealed record Reading(string Unit, IReadOnlyList<Observation> Rows, double Value)
{
    public string this[string column] => Rows[0][column];

    public double Number(string column) => Rows.Select(row => row.Number(column)).Where(double.IsFinite).Mean();

    public double[] MeanCurve() => [.. Rows[0].Curve.Select((_, point) => Rows.Average(row => row.Curve[point]))];
}

/// <summary>The rows of one result. It turns them into readings, and accounts in the result for every row that it leaves out.</summary>
internal sealed class Slice(Comparison comparison, StatisticsSettings settings, TableLayout layout, IReadOnlyList<Observation> rows)
{
    private const int MostNamed = 5;

    public Comparison Comparison => comparison;

    public StatisticsSettings Settings => settings;

    public TableLayout Layout => layout;

    public ComparisonResult Result { get; } = new();

    /// <summary>The first column of the unit of analysis.</summary>
    public string PersonColumn => comparison.UnitOfAnalysis[0];

    private ValueTransform Transform => comparison.Test == TestKind.FisherPooling ? ValueTransform.FisherZ : comparison.Transform;

    /// <summary>In the order met, also in rows whose value is missing.</summary>
    public List<string> LevelsOf(string column) => [.. rows.Select(row => row[column]).Where(level => level != "").Distinct()];

    /// <summary>A declared level as the rows spell it, letter case aside.</summary>
    public static string Spelled(string level, List<string> levels) =>
        levels.Contains(level) ? level : levels.Find(other => other.Equals(level, StringComparison.OrdinalIgnoreCase)) ?? level;

    public double ValueOf(Observation row) => Transform switch
    {
        ValueTransform.Log => Math.Log(row.Value),
        ValueTransform.Logit => row.Value is >= 0 and <= 1 ? SpecialFunctions.Logit(Math.Clamp(row.Value, 0.001, 0.999)) : double.NaN,
        ValueTransform.FisherZ => Math.Abs(row.Value) <= 1 + Descriptives.Noise ? Correlations.FisherZ(row.Value) : double.NaN,
        _ => row.Value,
    };

    /// <summary>One reading for each unit and each combination of these columns.</summary>
    /// <param name="levels">Keeps only these levels of the first column, which is a choice and not a loss.</param>
    public List<Reading> Readings(IReadOnlyList<string> columns, IReadOnlyList<string>? levels = null)
    {
        string[] needed = [PersonColumn, .. columns, .. comparison.HasChange ? [comparison.Change.Factor] : Array.Empty<string>()];
        var usable = rows.Where(row => levels is null || row[columns[0]] == "" || levels.Contains(row[columns[0]])).ToList();
        foreach (var flag in comparison.ExcludeFlags)
        {
            LeaveOut(usable, row => row.Flags.Contains(flag), "flagged_values", $"Rows flagged {flag}");
        }

        LeaveOut(usable, row => !double.IsFinite(row.Value), "missing_values", "Rows without a value");
        LeaveOut(usable, row => !double.IsFinite(ValueOf(row)), "out_of_range", "Rows whose value the transform cannot take");
        foreach (var column in needed.Distinct())
        {
            LeaveOut(usable, row => row[column] == "", "missing_entries", $"Rows without '{column}'");
            WarnOfSimilarLevels(column);
        }

        string[] key = [.. comparison.UnitOfAnalysis.Union(needed)];
        var readings = usable.GroupBy(row => row.Key(key))
            .Select(group => (IReadOnlyList<Observation>)[.. group])
            .Select(same => new Reading(same[0].Key(comparison.UnitOfAnalysis), same, Aggregated(same))).ToList();
        if (!layout.HasRepetitions && readings.FindAll(reading => reading.Rows.Count > 1) is { Count: > 0 } repeated)
        {
            Result.Warn(
                "duplicated_rows", $"Several rows were combined into one value for {Named(repeated.Select(reading => reading.Rows[0]))}.");
        }

        LeaveOut(readings, reading => !double.IsFinite(reading.Value), "single_repetition", "Observations with one row, and so no spread,");
        return comparison.HasChange ? Changes(readings, [.. comparison.UnitOfAnalysis.Union(columns)]) : readings;
    }

    public void LeaveOut(List<Reading> readings, Predicate<Reading> test, string warning, string what) =>
        Report(warning, what, Removed(readings, test).ConvertAll(reading => reading.Rows[0]));

    /// <summary>Notes who and what went into the result.</summary>
    /// <param name="modelled">Columns whose dependence the test accounts for.</param>
    public void Use(IReadOnlyList<Reading> readings, params IReadOnlyList<string> modelled)
    {
        Result.Participants = readings.DistinctBy(reading => reading[PersonColumn]).Count();
        var flagged = readings.SelectMany(reading => reading.Rows).Where(row => row.Flags.Count > 0);
        Result.Flags.Add(flagged.SelectMany(row => row.Flags).Distinct().Order(StringComparer.Ordinal));
        string[] accounted = [.. comparison.UnitOfAnalysis.Where((column, place) => place == 0 || modelled.Contains(column))];
        if (readings.DistinctBy(reading => reading.Unit).Count() > readings.DistinctBy(reading => reading.Rows[0].Key(accounted)).Count())
        {
            var unit = string.Join(", ", comparison.UnitOfAnalysis);
            Result.Warn(
                "pseudo_replication", $"Several values of one {PersonColumn} are treated as independent ({unit}), so p may mislead.");
        }
    }

    /// <summary>Warns when a test that takes its readings as independent gets several from one unit.</summary>
    public void ExpectIndependent(IReadOnlyList<Reading> readings, string remedy)
    {
        if (readings.DistinctBy(reading => reading.Unit).Count() < readings.Count)
        {
            Result.Warn("dependent_values", $"The same {PersonColumn} gives several values that are treated as independent; {remedy}.");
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

    private void LeaveOut(List<Observation> usable, Predicate<Observation> test, string warning, string what) =>
        Report(warning, what, Removed(usable, test));

    private void Report(string warning, string what, List<Observation> lost)
    {
        if (lost.Count > 0)
        {
            Result.Warn(warning, $"{what} were left out: {lost.Count}, of {Named(lost)}.");
        }
    }

    /// <summary>They may be a slip of the hand or really differ, so they are kept apart.</summary>
    private void WarnOfSimilarLevels(string column)
    {
        var similar = LevelsOf(column).GroupBy(level => level.Normalize(NormalizationForm.FormKC).TrimEnd('.').ToUpperInvariant());
        if (similar.FirstOrDefault(spellings => spellings.Count() > 1) is { } alike)
        {
            Result.Warn("similar_levels", $"'{string.Join("' and '", alike)}' count as different values of '{column}'.");
        }
    }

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
        _ => same.Select(ValueOf).Mean(),
    };

    private List<Reading> Changes(List<Reading> readings, string[] key)
    {
        var (factor, levels) = (comparison.Change.Factor, LevelsOf(comparison.Change.Factor));
        Dictionary<string, Reading> At(string level) =>
            readings.Where(reading => reading[factor] == level).ToDictionary(reading => reading.Rows[0].Key(key));
        var (before, after) = (At(Spelled(comparison.Change.From, levels)), At(Spelled(comparison.Change.To, levels)));
        var lone = before.Concat(after).Where(entry => !before.ContainsKey(entry.Key) || !after.ContainsKey(entry.Key));
        Report("unpaired", $"Values without both levels of '{factor}'", [.. lone.Select(entry => entry.Value.Rows[0])]);
        return
        [
            .. after.Join(before, entry => entry.Key, entry => entry.Key, (to, from) => new Reading(
                to.Value.Unit, [.. to.Value.Rows, .. from.Value.Rows], Descriptives.Difference(to.Value.Value, from.Value.Value))),
        ];
    }
}
