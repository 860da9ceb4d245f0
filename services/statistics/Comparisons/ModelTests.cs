using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Statistics.Methods;
using Biomech.Statistics.Models;
using Term = Biomech.Statistics.Models.Term;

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
        var formula = slice.Roles.Formula ?? throw new ArgumentException("The comparison has no model.", nameof(slice));
        var readings = ReadingsFor(slice, formula);
        slice.Use(readings, [.. formula.Predictors, .. ModelledVisitLabels(slice, formula, readings)]);
        if (!formula.Predictors.Contains(slice.PersonColumn))
        {
            slice.ExpectIndependent(readings, $"add (1|{slice.PersonColumn}) in a mixed model");
        }

        var data = DataOf(slice, formula, readings) with { ErrorTerms = new RepeatedMeasures(slice, formula, readings).Review() };
        if (!formula.Predictors.Contains(Columns.Site.Name))
        {
            foreach (var factor in data.Factors.Keys.Where(name => !slice.Layout.IsOfNames(name)))
            {
                SiteBalance.WarnIfUneven(slice, factor, readings);
            }
        }

        switch (comparison.Test)
        {
            case TestKind.Anova when formula.Strata.Count > 0:
                StratifiedAnova.Test(formula, data, result);
                break;
            case TestKind.Anova:
                LinearModels.Anova(formula, data, result);
                break;
            case TestKind.Regression:
                LinearModels.Regression(formula, data, result);
                result.Scatter?.XName = slice.Variables.Described(result.Scatter.XName);
                break;
            case TestKind.Logistic:
                var response = FactorOf(slice, formula.Response, readings, ResponseLevels(slice.Roles, formula.Response));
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

    /// <summary>Unless another is declared, a logistic response's reference is "no", however that is written.</summary>
    public static List<string> ResponseLevels(ColumnRoles roles, string column)
    {
        var levels = roles.ReferenceFirst(column);
        var isDeclared = roles.DeclaredReference(column) is not null || roles.DeclaredLevels(column) is not null;
        return isDeclared ? levels : [.. levels.OrderBy(Affirmation)];
    }

    /// <summary>
    /// A model of a course over visits, such as <c>weeks + (weeks|participant)</c>, does not name the visit's label. With one value for
    /// each visit, the participant's random effects still account for what those values share.
    /// </summary>
    private static IEnumerable<string> ModelledVisitLabels(Slice slice, Formula formula, List<Reading> readings)
    {
        var isPersonRandom = formula.Random.Any(random => random.Grouping.Columns.Contains(slice.PersonColumn));
        var hasOneValueEach = readings.DistinctBy(reading => reading.Unit).Count() == readings.Count;
        return slice.Layout.VisitLabels.Where(_ => isPersonRandom && hasOneValueEach);
    }

    private static List<Reading> ReadingsFor(Slice slice, Formula formula)
    {
        var variables = formula.Predictors.Append(formula.Response).Where(name => name != slice.Layout.ValueName);
        var readings = slice.Variables.CompleteReadings([.. variables]);
        var logged = formula.Variables.Append(new Variable(formula.Response, IsLogged: formula.IsResponseLogged))
            .Where(variable => variable.IsLogged);
        foreach (var name in logged.Select(variable => variable.Name))
        {
            slice.LeaveOut(
                readings, reading => slice.Variables.Of(reading, name) <= 0, TestWarnings.OutOfRange, $"Values without a log of '{name}'");
        }

        NotTestableException.ThrowIf(readings.Count < FewestRows, $"it takes at least {FewestRows} complete rows, not {readings.Count}");
        return readings;
    }

    private static ModelData DataOf(Slice slice, Formula formula, List<Reading> readings)
    {
        var numbers = new Dictionary<string, double[]>();
        var factors = new Dictionary<string, Factor>();
        foreach (var variable in formula.Variables.DistinctBy(variable => variable.Name))
        {
            var (isQuantity, doubt) = slice.Roles.KindOf(variable);
            if (doubt is not null)
            {
                slice.Result.Warn(TestWarnings.ReadAsFactor, doubt);
            }

            if (isQuantity)
            {
                numbers[variable.Name] = slice.Variables.Of(readings, variable.Name);
            }
            else
            {
                factors[variable.Name] = FactorOf(slice, variable.Name, readings, slice.Roles.ReferenceFirst(variable.Name));
            }
        }

        Factor CellsOf(Term term)
        {
            string[] columns = [.. term.Columns];
            return Factor.Of(term.Name, readings.ConvertAll(reading => reading.Rows[0].Key(columns)));
        }

        var response = slice.Comparison.Test == TestKind.Logistic
            ? new double[readings.Count]
            : slice.Variables.Of(readings, formula.Response);
        if (slice.Comparison.HasChange && numbers.FirstOrDefault(other => other.Value.SequenceEqual(response)).Key is { } same)
        {
            throw new NotTestableException($"'{same}' is the very change that is tested; write baseline({same}) for its value before");
        }

        return new ModelData(formula.IsResponseLogged ? Array.ConvertAll(response, Math.Log) : response, numbers, factors)
        {
            Groupings = [.. formula.Random.Select(random => CellsOf(random.Grouping))],
            Strata = [.. formula.Strata.Select(CellsOf)],
        };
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

    private static Factor FactorOf(Slice slice, string column, List<Reading> readings, List<string> order)
    {
        var factor = Factor.Of(column, readings.ConvertAll(reading => reading[column]), order);
        var declared = slice.Roles.DeclaredReference(column) ?? slice.Roles.DeclaredLevels(column)?[0];
        NotTestableException.ThrowIf(
            declared is not null && factor.Levels[0] != declared, $"no value has the reference '{column}' {declared}");
        return factor;
    }
}
