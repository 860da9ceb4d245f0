using Biomech.Contracts;

namespace Biomech.Statistics.Models;

/// <param name="IsNumeric">Null when the formula leaves it to the data.</param>
/// <param name="Degree">Of a polynomial in raw powers.</param>
internal sealed record Variable(string Name, bool? IsNumeric = null, int Degree = 1, bool IsLogged = false)
{
    public string Label => IsLogged ? $"log({Name})" : Name;
}

/// <summary>A main effect, an interaction, a grouping or an error stratum.</summary>
internal sealed record Term(IReadOnlyList<Variable> Variables)
{
    public IEnumerable<string> Columns => Variables.Select(variable => variable.Name);

    public string Name => string.Join(':', Variables.Select(variable => variable.Label));

    public bool Contains(Term other) => other.Variables.All(Variables.Contains);

    public bool Matches(Term other) => Contains(other) && other.Contains(this);
}

/// <summary>Effects that differ from one level of a grouping to the next, and may be correlated.</summary>
internal sealed record RandomTerm(Term Grouping, IReadOnlyList<Term> Slopes, bool HasIntercept);

/// <summary>A model in R's notation. <see cref="FormulaParser"/> says which parts of it.</summary>
/// <param name="Terms">The fixed ones, main effects first.</param>
internal sealed record Formula(string Response, IReadOnlyList<Term> Terms)
{
    public bool IsResponseLogged { get; init; }

    public bool HasIntercept { get; init; } = true;

    public IReadOnlyList<RandomTerm> Random { get; init; } = [];

    /// <summary>The terms inside <c>Error()</c>, from the coarsest on.</summary>
    public IReadOnlyList<Term> Strata { get; init; } = [];

    /// <summary>Those of the fixed terms and the random slopes.</summary>
    public IEnumerable<Variable> Variables =>
        Terms.Concat(Random.SelectMany(random => random.Slopes)).SelectMany(term => term.Variables).Distinct();

    public IEnumerable<string> GroupingColumns =>
        Random.Select(random => random.Grouping).Concat(Strata).SelectMany(term => term.Columns).Distinct();

    public IEnumerable<string> Predictors => Variables.Select(variable => variable.Name).Union(GroupingColumns);

    /// <exception cref="BadInputException">It is not such a formula.</exception>
    public static Formula Parse(string text) => new FormulaParser(text).Parse();
}
