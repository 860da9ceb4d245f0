using Biomech.Contracts.Vocabulary;
using Biomech.Statistics.Methods;
using Biomech.Statistics.Models;
using MathNet.Numerics.Statistics;

namespace Biomech.Statistics.Comparisons;

/// <summary>
/// The numbers that a test reads beside its own value: facts, scores and other measures. They obey the comparison's <c>change</c>,
/// <c>where</c> and <c>exclude_flags</c>, as the value does.
/// </summary>
internal sealed class SecondVariables(Slice slice)
{
    private readonly bool _isByRepetition = slice.Comparison.IsByRepetition;

    /// <summary>The readings that have every one of these columns and other measures.</summary>
    public List<Reading> CompleteReadings(IReadOnlyList<string> variables)
    {
        var levelled = slice.Roles.LevelledColumn;
        List<string> columns = [.. variables.Where(name => !slice.Roles.IsMeasured(name)).OrderBy(name => name != levelled)];
        var readings = slice.Readings(columns, levelled is null ? null : slice.Roles.DeclaredLevels(levelled));
        foreach (var name in variables.Where(slice.Roles.IsMeasured))
        {
            Require(readings, name);
        }

        return readings;
    }

    /// <summary>Leaves out the readings that lack this number, and accounts in the result for the flags of what it rests on.</summary>
    public void Require(List<Reading> readings, string name)
    {
        List<Observation> Sources() =>
        [
            .. readings.Select(reading => BaselineOf.Is(name) ? reading.Ends?.From ?? reading : reading)
                .SelectMany(reading => reading.Rows).SelectMany(row => Beside(row, BaselineOf.Column(name))).Distinct(),
        ];
        slice.Report(TestWarnings.FlaggedValues, $"Flagged rows of '{name}'", Sources().FindAll(IsExcluded));
        slice.LeaveOut(readings, reading => double.IsNaN(Of(reading, name)), TestWarnings.MissingEntries, $"Values without '{name}'");
        slice.NoteFlags(Sources().Where(row => !IsExcluded(row)).SelectMany(row => row.Flags));
    }

    public double[] Of(List<Reading> readings, string name)
    {
        NotTestableException.ThrowIf(
            slice.Comparison.IsCorrelation && slice.Layout.IsOfNames(name), $"'{name}' holds names, which are no quantity");
        double[] numbers = [.. readings.Select(reading => Of(reading, name))];
        var unreadable = Array.FindIndex(numbers, number => !double.IsFinite(number));
        if (unreadable >= 0)
        {
            throw new NotTestableException($"'{readings[unreadable][name]}' in '{name}' is not a number");
        }

        return numbers;
    }

    /// <summary>What a chart or a sentence calls the number, which in a test of change may be a change too.</summary>
    public string Described(string name) =>
        slice.Comparison.HasChange && !BaselineOf.Is(name) && slice.Roles.IsMeasured(name) ? $"change in {name}" : name;

    /// <summary>NaN when the reading has none.</summary>
    public double Of(Reading reading, string name)
    {
        if (name == slice.Layout.ValueName)
        {
            return reading.Value;
        }

        if (reading.Ends is not var (from, to) || !slice.Roles.IsMeasured(name))
        {
            return reading.MeanOf(row => Of(row, name));
        }

        return BaselineOf.Is(name) ? Of(from, BaselineOf.Column(name)) : Descriptives.Difference(Of(to, name), Of(from, name));
    }

    private double Of(Observation row, string name) => row[name] is { Length: > 0 } entry
        ? Observation.Parse(entry)
        : Beside(row, name).Where(other => !IsExcluded(other)).Select(other => other.Value).Mean();

    private IEnumerable<Observation> Beside(Observation row, string name) => row.Beside(name, _isByRepetition);

    private bool IsExcluded(Observation row) => slice.Comparison.ExcludeFlags.Any(row.Flags.Contains);
}
