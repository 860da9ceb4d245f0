using System.Numerics.Tensors;
using Biomech.Statistics.Methods;

namespace Biomech.Statistics.Models;

/// <summary>A column of categories.</summary>
/// <param name="Levels">The reference first.</param>
/// <param name="Codes">Each row's position among the levels.</param>
internal sealed record Factor(string Name, IReadOnlyList<string> Levels, int[] Codes)
{
    /// <param name="order">Levels in their order, which need not all occur. Others follow as they are met.</param>
    public static Factor Of(string name, IReadOnlyList<string> values, IEnumerable<string>? order = null)
    {
        var present = values.ToHashSet();
        var levels = (order ?? []).Where(present.Contains).Union(values).ToList();
        var codes = levels.Index().ToDictionary(level => level.Item, level => level.Index);
        return new Factor(name, levels, [.. values.Select(value => codes[value])]);
    }
}

/// <summary>The complete rows that a model is fitted to. Each of its variables is in one of the two dictionaries.</summary>
internal sealed record ModelData(
    double[] Response, IReadOnlyDictionary<string, double[]> Numbers, IReadOnlyDictionary<string, Factor> Factors)
{
    public IReadOnlyList<Factor> Groupings { get; init; } = [];
}

/// <param name="Parts">The level or power of each of its term's variables.</param>
internal sealed record ModelColumn(Term Term, IReadOnlyList<string> Parts, double[] Values)
{
    public string Name => Parts.Count == 0 ? "(Intercept)" : string.Join(':', Parts);
}

internal static class ModelMatrix
{
    private const int MostColumns = 1000;
    private const long MostCells = 100_000_000;

    /// <summary>The intercept, then each term's columns in R's order.</summary>
    /// <param name="sumToZero">Sum contrasts, which type III sums of squares need, in place of differences from the first level.</param>
    public static List<ModelColumn> Of(Formula formula, ModelData data, bool sumToZero = false)
    {
        var count = 1 + formula.Terms.Sum(term => term.Variables.Aggregate(1.0, (product, variable) => product * Width(variable, data)));
        NotTestableException.ThrowIf(
            count > MostColumns || count * data.Response.Length > MostCells,
            $"the model would have {count} coefficients; make a factor with many levels a random intercept");

        var intercept = new ModelColumn(new Term([]), [], [.. data.Response.Select(_ => 1.0)]);
        List<ModelColumn> Cross(List<ModelColumn> columns, Variable variable) =>
        [
            .. from part in Parts(variable, data, sumToZero)
               from column in columns
               select column with { Parts = [.. column.Parts, part.Name], Values = Product(column.Values, part.Values) },
        ];
        List<ModelColumn> ColumnsOf(Term term) => term.Variables.Aggregate(new List<ModelColumn> { intercept with { Term = term } }, Cross);
        return [intercept, .. formula.Terms.SelectMany(ColumnsOf)];
    }

    public static double[] Product(double[] first, double[] second)
    {
        var product = new double[first.Length];
        TensorPrimitives.Multiply(first, second, product);
        return product;
    }

    private static int Width(Variable variable, ModelData data)
    {
        var factor = data.Factors.GetValueOrDefault(variable.Name);
        NotTestableException.ThrowIf(
            factor is null ? Descriptives.IsConstant(data.Numbers[variable.Name]) : factor.Levels.Count < 2,
            $"'{variable.Name}' is constant");
        return factor is null ? variable.Degree : factor.Levels.Count - 1;
    }

    private static IEnumerable<(string Name, double[] Values)> Parts(Variable variable, ModelData data, bool sumToZero)
    {
        if (data.Factors.TryGetValue(variable.Name, out var factor))
        {
            return Enumerable.Range(1, factor.Levels.Count - 1)
                .Select(level => ($"{factor.Name}={factor.Levels[level]}", ContrastOf(factor, level, sumToZero)));
        }

        var numbers = data.Numbers[variable.Name];
        return
            from power in Enumerable.Range(1, variable.Degree)
            let name = power == 1 ? variable.Name : $"{variable.Name}^{power}"
            select (name, Array.ConvertAll(numbers, value => Math.Pow(value, power)));
    }

    private static double[] ContrastOf(Factor factor, int level, bool sumToZero) => Array.ConvertAll(factor.Codes, code => code switch
    {
        _ when code == level => 1.0,
        0 when sumToZero => -1.0,
        _ => 0.0,
    });
}
