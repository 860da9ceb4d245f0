using System.Text.RegularExpressions;
using Biomech.Contracts;

namespace Biomech.Statistics.Models;

/// <summary>
/// Reads <c>+ - : * / ^</c>, <c>0</c> and <c>1</c>, <c>(slopes|group)</c> and <c>(slopes||group)</c>, <c>Error(strata)</c>, and the
/// functions <c>factor</c>, <c>numeric</c>, <c>poly</c>, <c>log</c> and <c>baseline</c>.
/// </summary>
internal sealed partial class FormulaParser(string text)
{
    private const int HighestOrder = 6;
    private const int MostTokens = 300;
    private const int MostInteractions = 10_000;

    private readonly Queue<string> _tokens = new(Token().Matches(text).Select(match => match.Value));
    private readonly List<RandomTerm> _random = [];
    private List<Term> _strata = [];

    // Of the sum that is being read.
    private bool _hasIntercept = true;

    public Formula Parse()
    {
        Require(_tokens.Count <= MostTokens, "it is too long");
        var response = Variable(Name());
        Require(response.IsNumeric is null || response.IsLogged, "the only function before ~ is log");
        Expect("~");
        var terms = MainEffectsFirst(Sum());
        if (_tokens.TryPeek(out var extra))
        {
            throw Error($"'{extra}' is not understood; put a name that has spaces or signs in `backticks`");
        }

        var formula = new Formula(response.Name, terms)
        {
            IsResponseLogged = response.IsLogged,
            HasIntercept = _hasIntercept,
            Random =
                [.. _random.DistinctBy(random => (Key(random.Grouping), random.HasIntercept, string.Concat(random.Slopes.Select(Key))))],
            Strata = _strata,
        };
        Require(formula.HasIntercept || terms.Count > 0, "without an intercept it needs a fixed term");
        Require(!formula.Predictors.Contains(response.Name), $"'{response.Name}' is on both sides");
        return formula;
    }

    [GeneratedRegex(@"`[^`]+`|[\w.]+|\S")]
    private static partial Regex Token();

    private static string Key(Term term) =>
        string.Join('\0', term.Variables.Select(variable => variable.ToString()).Order(StringComparer.Ordinal));

    private static List<Term> Distinct(IEnumerable<Term> terms) => [.. terms.DistinctBy(Key)];

    private static List<Term> MainEffectsFirst(List<Term> terms) => [.. terms.OrderBy(term => term.Variables.Count)];

    private List<Term> Interactions(List<Term> left, List<Term> right)
    {
        Require(left.Count * right.Count <= MostInteractions, "it has too many terms");
        return Distinct(left.SelectMany(first => right.Select(second => new Term([.. first.Variables.Union(second.Variables)]))));
    }

    private List<Term> Sum()
    {
        var terms = IsNext("-") ? [] : Product();
        while (IsNext("+") || IsNext("-"))
        {
            if (_tokens.Dequeue() == "+")
            {
                terms.AddRange(Product());
            }
            else if (Take("1"))
            {
                _hasIntercept = false;
            }
            else
            {
                // A name with a hyphen would otherwise quietly become one term less another.
                foreach (var removed in Product())
                {
                    Require(
                        terms.RemoveAll(removed.Matches) > 0,
                        $"'-' takes away '{removed.Name}', which it does not have; put a name that has signs in `backticks`");
                }
            }
        }

        return Distinct(terms);
    }

    private List<Term> Product()
    {
        var terms = Interaction();
        while (IsNext("*") || IsNext("/"))
        {
            var isCrossed = _tokens.Dequeue() == "*";
            var next = Interaction();
            var whole = new Term([.. terms.SelectMany(term => term.Variables).Distinct()]);
            terms = Distinct(isCrossed ? [.. terms, .. next, .. Interactions(terms, next)] : [.. terms, .. Interactions([whole], next)]);
        }

        return terms;
    }

    private List<Term> Interaction()
    {
        var terms = Power();
        while (Take(":"))
        {
            terms = Interactions(terms, Power());
        }

        return terms;
    }

    private List<Term> Power()
    {
        var terms = Atom();
        if (!Take("^"))
        {
            return terms;
        }

        Require(terms.Count != 1, "^ crosses several terms; for a power write poly(x, 2)");
        return Enumerable.Range(1, Order() - 1).Aggregate(terms, (all, _) => Distinct([.. all, .. Interactions(all, terms)]));
    }

    private List<Term> Atom()
    {
        if (IsNext("0") || IsNext("1"))
        {
            _hasIntercept = _tokens.Dequeue() == "1";
            return [];
        }

        if (Take("("))
        {
            return Bracketed();
        }

        var name = Name();
        if (name != "Error" || !Take("("))
        {
            return [new Term([Variable(name)])];
        }

        Require(_strata.Count == 0, "it can have only one Error()");
        _strata = MainEffectsFirst(Sum());
        Require(_strata.Count > 0, "Error() needs the column of people, as in Error(subject/time)");
        Expect(")");
        return [];
    }

    private List<Term> Bracketed()
    {
        var hadIntercept = _hasIntercept;
        _hasIntercept = true;
        var terms = Sum();
        if (Take("|"))
        {
            AddRandom(MainEffectsFirst(terms), areCorrelated: !Take("|"));
            terms = [];
            _hasIntercept = true;
        }

        _hasIntercept &= hadIntercept;
        Expect(")");
        return terms;
    }

    private void AddRandom(List<Term> slopes, bool areCorrelated)
    {
        Require(_hasIntercept || slopes.Count > 0, "a random term needs an intercept or a slope");
        foreach (var grouping in Groupings())
        {
            if (areCorrelated)
            {
                _random.Add(new RandomTerm(grouping, slopes, _hasIntercept));
                continue;
            }

            if (_hasIntercept)
            {
                _random.Add(new RandomTerm(grouping, [], HasIntercept: true));
            }

            _random.AddRange(slopes.Select(slope => new RandomTerm(grouping, [slope], HasIntercept: false)));
        }
    }

    /// <summary><c>a/b</c> stands for the groupings <c>a</c> and <c>a:b</c>.</summary>
    private List<Term> Groupings()
    {
        var groupings = new List<Term>();
        var variables = new List<Variable>();
        do
        {
            do
            {
                variables.Add(new Variable(Name()));
            }
            while (Take(":"));
            groupings.Add(new Term([.. variables]));
        }
        while (Take("/"));
        return groupings;
    }

    private Variable Variable(string name)
    {
        if (name == BaselineOf.Function || !Take("("))
        {
            return new Variable(Column(name));
        }

        var variable = name switch
        {
            "factor" => new Variable(Name(), IsNumeric: false),
            "numeric" => new Variable(Column(Name()), IsNumeric: true),
            "poly" => new Variable(Column(Name()), IsNumeric: true, Degree()),
            "log" => new Variable(Column(Name()), IsNumeric: true, IsLogged: true),
            _ => throw Error($"there is no function '{name}'; use factor, numeric, poly, log or baseline"),
        };
        Expect(")");
        return variable;
    }

    private string Column(string name)
    {
        if (name != BaselineOf.Function || !Take("("))
        {
            return name;
        }

        var inner = Name();
        Expect(")");
        return BaselineOf.Name(inner);
    }

    private int Degree()
    {
        Require(Take(","), "poly needs a degree, as in poly(x, 2)");
        return Order();
    }

    private int Order()
    {
        _tokens.TryDequeue(out var token);
        var isOrder = int.TryParse(token, out var order) && order is >= 1 and <= HighestOrder;
        Require(isOrder, $"a power or degree must be a whole number from 1 to {HighestOrder}");
        return order;
    }

    private string Name()
    {
        if (!_tokens.TryDequeue(out var token))
        {
            throw Error("a column's name is expected at its end");
        }

        Require(char.IsLetter(token[0]) || token is ['_', ..] or ['`', _, ..], $"a column's name is expected in place of '{token}'");
        return token.Trim('`');
    }

    private bool IsNext(string symbol) => _tokens.TryPeek(out var token) && token == symbol;

    private bool Take(string symbol) => IsNext(symbol) && _tokens.TryDequeue(out _);

    private void Expect(string symbol)
    {
        if (!Take(symbol))
        {
            throw Error($"'{symbol}' is expected {(_tokens.TryPeek(out var token) ? $"before '{token}'" : "at its end")}");
        }
    }

    private void Require(bool holds, string problem)
    {
        if (!holds)
        {
            throw Error(problem);
        }
    }

    private BadInputException Error(string problem) =>
        new($"The formula '{text}' cannot be used: {problem}. An example is 'y ~ a * b + (1|subject)'.");
}
