using Biomech.Statistics.Models;

namespace Biomech.Statistics.Scripts;

/// <summary>A formula written out term by term for R. It is made from the parsed terms, so none of the user's own text is in it.</summary>
/// <param name="names">A plain name for each column.</param>
internal sealed class RFormula(Formula formula, IReadOnlyDictionary<string, string> names)
{
    public string Fixed =>
        $"{Of(new Variable(formula.Response, IsLogged: formula.IsResponseLogged))} ~ {Sum(formula.Terms, formula.HasIntercept)}";

    public string Whole
    {
        get
        {
            var random = formula.Random.Select(term => $" + ({Sum(term.Slopes, term.HasIntercept)} | {Of(term.Grouping)})");
            var strata = formula.Strata.Count == 0 ? "" : $" + Error({Sum(formula.Strata, hasIntercept: true)})";
            return $"{Fixed}{string.Concat(random)}{strata}";
        }
    }

    /// <summary>The random part as nlme takes it. Null unless it is a chain of nested intercepts.</summary>
    public string? Nesting
    {
        get
        {
            var isChain = formula.HasIntercept && formula.Random.Index().All(term => term.Item.Slopes.Count == 0
                && term.Item.Grouping.Columns.SequenceEqual(formula.Random[^1].Grouping.Columns.Take(term.Index + 1)));
            return isChain ? $"~ 1 | {string.Join(" / ", formula.Random[^1].Grouping.Variables.Select(Of))}" : null;
        }
    }

    private string Sum(IReadOnlyList<Term> terms, bool hasIntercept)
    {
        var sum = string.Join(" + ", terms.Select(Of).DefaultIfEmpty("1"));
        return hasIntercept ? sum : $"0 + {sum}";
    }

    private string Of(Term term) => string.Join(':', term.Variables.Select(Of));

    private string Of(Variable variable) => variable switch
    {
        { IsLogged: true } => $"log({names[variable.Name]})",
        { Degree: > 1 } => $"poly({names[variable.Name]}, {variable.Degree}, raw = TRUE)",
        _ => names[variable.Name],
    };
}
