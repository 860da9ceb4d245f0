using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Statistics.Methods;
using Biomech.Statistics.Models;

namespace Biomech.Statistics.Comparisons;

/// <summary>Turns readings into a formula's numbers and factors, and fits its model.</summary>
internal static class ModelTests
{
    // Two rows fit any line exactly.
    private const int FewestRows = 3;

    public static void Run(Slice slice)
    {
        var comparison = slice.Comparison;
        var result = slice.Result;
        var formula = Formula.Parse(comparison.Formula);
        var variables = formula.Predictors.Append(formula.Response).Where(name => name != slice.Layout.ValueName);
        var readings = VariableTests.CompleteReadings(slice, [.. variables]);
        NotTestableException.ThrowIf(readings.Count < FewestRows, $"it takes at least {FewestRows} complete rows, not {readings.Count}");
        slice.Use(readings, [.. formula.Predictors]);
        if (!formula.Predictors.Contains(slice.PersonColumn))
        {
            slice.ExpectIndependent(readings, $"add (1|{slice.PersonColumn}) in a mixed model");
        }

        if (comparison.Test == TestKind.Lmm && !slice.Layout.HasRepetitions)
        {
            WarnOfRepeats(slice, formula, readings);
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

    /// <summary>A random intercept does not make one person's repeats under one condition independent evidence about it.</summary>
    private static void WarnOfRepeats(Slice slice, Formula formula, List<Reading> readings)
    {
        int Cells(string[] columns) => readings.DistinctBy(reading => reading.Rows[0].Key(columns)).Count();
        bool VariesWithinEveryGrouping(string column) =>
            formula.Groupings.All(grouping => Cells([.. grouping.Columns, column]) > Cells([.. grouping.Columns]));

        if (Cells([.. formula.Predictors]) < readings.Count
            && formula.Terms.SelectMany(term => term.Columns).FirstOrDefault(VariesWithinEveryGrouping) is { } within)
        {
            var grouping = formula.Groupings[^1].Name;
            slice.Result.Warn(
                TestWarnings.DependentValues,
                $"Several rows share a {grouping} and a level of '{within}', so p is too small if its effect differs from one "
                + $"{grouping} to the next; add (1|{grouping}:{within}).");
        }
    }

    private static ModelData DataOf(Slice slice, Formula formula, List<Reading> readings)
    {
        double[] NumbersOf(string name) =>
            name == slice.Layout.ValueName ? [.. readings.Select(reading => reading.Value)] : VariableTests.Numbers(readings, name);
        var numbers = new Dictionary<string, double[]>();
        var factors = new Dictionary<string, Factor>();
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

        Factor Grouping(Models.Term term)
        {
            string[] columns = [.. term.Columns];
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
        if (words.Count > 0 && (words.Count < entries.Count || !words[0].Any(char.IsLetter)))
        {
            slice.Result.Warn(TestWarnings.ReadAsFactor, $"'{variable.Name}' is taken as a factor, because '{words[0]}' is not a number.");
        }

        return words.Count == 0;
    }

    /// <summary>Sorts "no" and "false" first, and numbers by their size.</summary>
    private static double Affirmation(string level)
    {
        if (level.ToLowerInvariant() is "no" or "false")
        {
            return double.MinValue;
        }

        var number = Observation.Parse(level);
        return double.IsNaN(number) ? 0 : number;
    }

    /// <summary>The reference is the declared one, else the first met. A logistic response's is "no", however that is written.</summary>
    private static Factor FactorOf(Slice slice, string column, List<Reading> readings)
    {
        var met = slice.LevelsOf(column);
        var comparison = slice.Comparison;
        var declared = comparison.Reference.TryGetValue(column, out var reference) ? Slice.Spelled(reference, met) : null;
        var isResponse = comparison.Test == TestKind.Logistic && Formula.Parse(comparison.Formula).Response == column;
        var order = met.OrderBy(level => level != declared).ThenBy(level => isResponse ? Affirmation(level) : 0);
        var factor = Factor.Of(column, readings.ConvertAll(reading => reading[column]), order);
        NotTestableException.ThrowIf(
            declared is not null && factor.Levels[0] != declared, $"no value has the reference '{column}' {declared}");
        return factor;
    }
}
