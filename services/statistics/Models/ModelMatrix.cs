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
    /// <summary>One for each of the formula's random terms.</summary>
    public IReadOnlyList<Factor> Groupings { get; init; } = [];

    /// <summary>The cells of each of the formula's error strata.</summary>
    public IReadOnlyList<Factor> Strata { get; init; } = [];

    /// <summary>The terms of an ANOVA that are tested against another term, and not against the residual.</summary>
    public IReadOnlyDictionary<Term, Term> ErrorTerms { get; init; } = new Dictionary<Term, Term>();
}

/// <summary>What one variable puts into a column.</summary>
/// <param name="Level">A factor's level by position, or a number's power.</param>
/// <param name="HasMargin">
/// Whether the model also has the term without this variable. If not, a factor has a column for every level.
/// </param>
internal sealed record ColumnPart(Variable Variable, string Name, int Level, bool HasMargin);

internal sealed record ModelColumn(Term Term, IReadOnlyList<ColumnPart> Parts, double[] Values)
{
    public string Name => Parts.Count == 0 ? "(Intercept)" : string.Join(':', Parts.Select(part => part.Name));
}

internal static class ModelMatrix
{
    private const int MostColumns = 1000;
    private const long MostCells = 100_000_000;

    /// <summary>The intercept, then each term's columns in R's order.</summary>
    /// <param name="sumToZero">Sum contrasts, which type III sums of squares need, in place of differences from the first level.</param>
    public static List<ModelColumn> Of(Formula formula, ModelData data, bool sumToZero = false) =>
        Of(formula.Terms, formula.HasIntercept, data, sumToZero);

    public static List<ModelColumn> Of(IReadOnlyList<Term> terms, bool hasIntercept, ModelData data, bool sumToZero = false)
    {
        var count = 1 + terms.Sum(term => term.Variables.Aggregate(1.0, (product, variable) => product * Width(variable, data)));
        NotTestableException.ThrowIf(
            count > MostColumns || count * data.Response.Length > MostCells,
            $"the model would have {count} coefficients; make a factor with many levels a random intercept");

        var intercept = new ModelColumn(new Term([]), [], [.. data.Response.Select(_ => 1.0)]);
        List<ModelColumn> columns = hasIntercept ? [intercept] : [];

        // As in R, the first factor stands in for a missing intercept.
        var hasConstant = hasIntercept;
        foreach (var (place, term) in terms.Index())
        {
            List<ModelColumn> crossed = [intercept with { Term = term }];
            foreach (var variable in term.Variables)
            {
                var isFactor = data.Factors.ContainsKey(variable.Name);
                var hasMargin = (hasConstant || !isFactor) && HasMargin(term, variable, terms.Take(place));
                hasConstant |= isFactor;
                crossed =
                [
                    .. from part in Parts(variable, data, hasMargin, sumToZero)
                       from column in crossed
                       select column with { Parts = [.. column.Parts, part.Part], Values = Product(column.Values, part.Values) },
                ];
            }

            columns.AddRange(crossed);
        }

        return columns;
    }

    public static double[] Product(double[] first, double[] second)
    {
        var product = new double[first.Length];
        TensorPrimitives.Multiply(first, second, product);
        return product;
    }

    private static bool HasMargin(Term term, Variable variable, IEnumerable<Term> earlier)
    {
        var margin = new Term([.. term.Variables.Except([variable])]);
        return margin.Variables.Count == 0 || earlier.Any(other => other.Contains(margin));
    }

    private static int Width(Variable variable, ModelData data)
    {
        var factor = data.Factors.GetValueOrDefault(variable.Name);
        NotTestableException.ThrowIf(
            factor is null ? Descriptives.IsConstant(data.Numbers[variable.Name]) : factor.Levels.Count < 2,
            $"'{variable.Name}' is constant");
        return factor is null ? variable.Degree : factor.Levels.Count - 1;
    }

    private static IEnumerable<(ColumnPart Part, double[] Values)> Parts(Variable variable, ModelData data, bool hasMargin, bool sumToZero)
    {
        if (data.Factors.TryGetValue(variable.Name, out var factor))
        {
            return
                from level in Enumerable.Range(0, factor.Levels.Count).Skip(hasMargin ? 1 : 0)
                let part = new ColumnPart(variable, $"{factor.Name}={factor.Levels[level]}", level, hasMargin)
                select (part, ContrastOf(factor, level, hasMargin && sumToZero));
        }

        var numbers = variable.IsLogged ? Array.ConvertAll(data.Numbers[variable.Name], Math.Log) : data.Numbers[variable.Name];
        return
            from power in Enumerable.Range(1, variable.Degree)
            let name = power == 1 ? variable.Label : $"{variable.Label}^{power}"
            select (new ColumnPart(variable, name, power, hasMargin), Array.ConvertAll(numbers, value => Math.Pow(value, power)));
    }

    private static double[] ContrastOf(Factor factor, int level, bool sumToZero) => Array.ConvertAll(factor.Codes, code => code switch
    {
        _ when code == level => 1.0,
        0 when sumToZero => -1.0,
        _ => 0.0,
    });
}
