using Biomech.Contracts.V1;
using Biomech.Statistics.Methods;
using Biomech.Statistics.Models;
using MathNet.Numerics;

namespace Biomech.Statistics.Comparisons;

/// <summary>The tests of one sample, of two variables, and of a formula.</summary>
internal static class VariableTests
{
    public static void OfOneSample(Slice slice)
    {
        var (comparison, result, readings) = (slice.Comparison, slice.Result, slice.Readings([]));
        NotTestableException.ThrowIf(readings.Count == 0, "there are no values");
        slice.Use(readings, comparison.Test == TestKind.Describe ? comparison.UnitOfAnalysis : []);
        double[] values = [.. readings.Select(reading => reading.Value)];
        var rows = readings.SelectMany(reading => reading.Rows);
        result.Samples.Add(
            LevelTests.Sample("", comparison.Test == TestKind.FisherPooling ? [.. rows.Select(row => row.Value)] : values, slice.Settings));
        result.Tests.Add(comparison.Test switch
        {
            TestKind.OneSampleT => [TTests.OneSample(values, comparison.NullValue)],
            TestKind.FisherPooling => new[] { Correlations.Pool(values, [.. rows.Select(slice.ValueOf)]) },
            _ => [],
        });
    }

    public static void Correlate(Slice slice)
    {
        var against = slice.Comparison.Against;
        var readings = CompleteReadings(slice, [against]);
        slice.Use(readings);
        slice.ExpectIndependent(readings, "a mixed model suits them better");
        double[] x = Numbers(readings, against), y = [.. readings.Select(reading => reading.Value)];
        var isLinear = slice.Comparison.Test == TestKind.Pearson;
        var test = isLinear ? Correlations.Pearson(x, y) : Correlations.Spearman(x, y, slice.Settings.PMethod);
        var (intercept, slope) = Fit.Line(x, y);
        test.Term = against;
        slice.Result.Tests.Add(isLinear ? test.With(("intercept", intercept), ("slope", slope)) : test);
        slice.Result.Scatter = LinearModels.Scatter(against, x, slice.Layout.ValueName, y, isLinear ? [intercept, slope] : []);
    }

    public static void FitModel(Slice slice)
    {
        var (comparison, result) = (slice.Comparison, slice.Result);
        var formula = Formula.Parse(comparison.Formula);
        var readings = CompleteReadings(slice,
        [
            .. formula.Predictors.Append(formula.Response).Where(name => name != slice.Layout.ValueName),
        ]);
        NotTestableException.ThrowIf(readings.Count < 3, $"it takes at least 3 complete rows, not {readings.Count}");
        slice.Use(readings, [.. formula.Predictors]);
        if (!formula.Predictors.Contains(slice.PersonColumn))
        {
            slice.ExpectIndependent(readings, $"add (1|{slice.PersonColumn}) in a mixed model");
        }

        var data = DataOf(slice, formula, readings);
        switch (comparison.Test)
        {
            case TestKind.Anova:
                LinearModels.Anova(formula, data, result);
                break;
            case TestKind.Regression:
                LinearModels.Regression(formula, data, result);
                break;
            case TestKind.Logistic:
                var response = FactorOf(slice, formula.Response, readings);
                NotTestableException.ThrowIf(
                    response.Levels.Count != 2, $"'{formula.Response}' must have 2 levels, not {response.Levels.Count}");
                LogisticModel.Test(
                    formula, data with { Response = [.. response.Codes.Select(code => (double)code)] }, comparison.Firth, result);
                result.Tests[0].Term = $"odds of {formula.Response}={response.Levels[1]}";
                break;
            default:
                MixedModel.Test(formula, data, comparison.Df, result);
                break;
        }
    }

    private static List<Reading> CompleteReadings(Slice slice, IReadOnlyList<string> variables)
    {
        var readings = slice.Readings([.. variables.Where(name => !slice.Layout.Measures.Contains(name))]);
        foreach (var measure in variables.Where(slice.Layout.Measures.Contains))
        {
            slice.LeaveOut(readings, reading => double.IsNaN(reading.Number(measure)), "missing_entries", $"Values without '{measure}'");
        }

        return readings;
    }

    private static double[] Numbers(List<Reading> readings, string column) =>
    [
        .. readings.Select(reading => reading.Number(column) is var number && double.IsFinite(number)
            ? number
            : throw new NotTestableException($"'{reading[column]}' in '{column}' is not a number")),
    ];

    private static ModelData DataOf(Slice slice, Formula formula, List<Reading> readings)
    {
        double[] NumbersOf(string name) =>
            name == slice.Layout.ValueName ? [.. readings.Select(reading => reading.Value)] : Numbers(readings, name);
        var (numbers, factors) = (new Dictionary<string, double[]>(), new Dictionary<string, Factor>());
        foreach (var variable in formula.Terms.SelectMany(term => term.Variables).DistinctBy(variable => variable.Name))
        {
            if (IsNumeric(slice, variable, readings))
            {
                numbers[variable.Name] = NumbersOf(variable.Name);
            }
            else
            {
                factors[variable.Name] = FactorOf(slice, variable.Name, readings);
            }
        }

        Factor Grouping(Term term)
        {
            string[] columns = [.. term.Variables.Select(variable => variable.Name)];
            return Factor.Of(term.Name, readings.ConvertAll(reading => reading.Rows[0].Key(columns)));
        }

        var response = slice.Comparison.Test == TestKind.Logistic ? new double[readings.Count] : NumbersOf(formula.Response);
        return new ModelData(response, numbers, factors) { Groupings = [.. formula.Groupings.Select(Grouping)] };
    }

    /// <summary>
    /// As in R, a column of numbers is a covariate. In an ANOVA it is a factor, since subjects and blocks are often numbered.
    /// </summary>
    private static bool IsNumeric(Slice slice, Variable variable, List<Reading> readings)
    {
        if (variable.Name == slice.Layout.ValueName || slice.Layout.Measures.Contains(variable.Name))
        {
            return true;
        }

        if (variable.IsNumeric is not null || slice.Comparison.Test == TestKind.Anova
            || slice.Comparison.Reference.ContainsKey(variable.Name))
        {
            return variable.IsNumeric == true;
        }

        var entries = readings.Select(reading => reading[variable.Name]).Distinct().ToList();
        var words = entries.FindAll(entry => double.IsNaN(Observation.Parse(entry)));
        if (words.Count > 0 && words.Count < entries.Count / 2.0)
        {
            slice.Result.Warn("read_as_factor", $"'{variable.Name}' is taken as a factor, because '{words[0]}' is not a number.");
        }

        return words.Count == 0;
    }

    private static double Affirmation(string level) => level.ToLowerInvariant() is "no" or "false" ? double.MinValue
        : Observation.Parse(level) is var number && double.IsFinite(number) ? number
        : 0;

    /// <summary>The reference is the declared one, else the first met. A logistic response's is "no", however that is written.</summary>
    private static Factor FactorOf(Slice slice, string column, List<Reading> readings)
    {
        var (met, comparison) = (slice.LevelsOf(column), slice.Comparison);
        var declared = comparison.Reference.TryGetValue(column, out var reference) ? Slice.Spelled(reference, met) : null;
        var isResponse = comparison.Test == TestKind.Logistic && Formula.Parse(comparison.Formula).Response == column;
        var order = met.OrderBy(level => level != declared).ThenBy(level => isResponse ? Affirmation(level) : 0);
        var factor = Factor.Of(column, readings.ConvertAll(reading => reading[column]), order);
        NotTestableException.ThrowIf(
            declared is not null && factor.Levels[0] != declared, $"no value has the reference '{column}' {declared}");
        return factor;
    }
}
