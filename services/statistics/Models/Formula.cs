using System.Text.RegularExpressions;
using Biomech.Contracts;

namespace Biomech.Statistics.Models;

/// <param name="IsNumeric">Null when the formula leaves it to the data.</param>
/// <param name="Degree">Of a polynomial in raw powers.</param>
internal sealed record Variable(string Name, bool? IsNumeric = null, int Degree = 1);

/// <summary>A main effect, an interaction, or the grouping of a random intercept.</summary>
internal sealed record Term(IReadOnlyList<Variable> Variables)
{
    public IEnumerable<string> Columns => Variables.Select(variable => variable.Name);

    public string Name => string.Join(':', Columns);

    public bool Contains(Term other) => other.Variables.All(Variables.Contains);

    public bool Matches(Term other) => Contains(other) && other.Contains(this);
}

/// <summary>
/// A model in R's notation: <c>+ : * ^ /</c>, <c>(1|group)</c>, <c>factor(x)</c>, <c>numeric(x)</c> and <c>poly(x, 2)</c>.
/// </summary>
/// <param name="Terms">Main effects first. There is always an intercept besides.</param>
internal sealed partial record Formula(string Response, IReadOnlyList<Term> Terms, IReadOnlyList<Term> Groupings)
{
    public IEnumerable<string> Predictors => Terms.Concat(Groupings).SelectMany(term => term.Columns).Distinct();

    /// <exception cref="BadInputException">It is not such a formula.</exception>
    public static Formula Parse(string text) => new Parser(text).Parse();

    [GeneratedRegex(@"`[^`]+`|[\w.]+|\S")]
    private static partial Regex Token();

    private sealed class Parser(string text)
    {
        private const int HighestOrder = 6;
        private const int MostTokens = 300;
        private const int MostInteractions = 10_000;

        private readonly Queue<string> _tokens = new(Token().Matches(text).Select(match => match.Value));
        private readonly List<Term> _groupings = [];

        public Formula Parse()
        {
            Require(_tokens.Count <= MostTokens, "it is too long");
            var response = Name();
            Expect("~");
            var terms = Sum().OrderBy(term => term.Variables.Count).ToList();
            if (_tokens.TryPeek(out var extra))
            {
                throw Error($"'{extra}' is not understood; put a name that has spaces or signs in `backticks`");
            }

            var lacking = terms.Where(term => term.Variables.Count > 1)
                .SelectMany(term => term.Variables.Select(variable => new Term([.. term.Variables.Except([variable])])))
                .FirstOrDefault(margin => !terms.Exists(margin.Matches));
            var formula = new Formula(response, terms, Distinct(_groupings));
            Require(lacking is null, $"an interaction needs its margin '{lacking?.Name}' too; write * in place of :");
            Require(!formula.Predictors.Contains(response), $"'{response}' is on both sides");
            return formula;
        }

        private static List<Term> Distinct(IEnumerable<Term> terms) =>
            [.. terms.DistinctBy(term => string.Join('\0', term.Variables.Select(variable => variable.ToString()).Order()))];

        private List<Term> Interactions(List<Term> left, List<Term> right)
        {
            Require(left.Count * right.Count <= MostInteractions, "it has too many terms");
            return Distinct(left.SelectMany(first => right.Select(second => new Term([.. first.Variables.Union(second.Variables)]))));
        }

        private List<Term> Sum()
        {
            var terms = Product();
            while (Take("+"))
            {
                terms.AddRange(Product());
            }

            return Distinct(terms);
        }

        private List<Term> Product()
        {
            var terms = Interaction();
            while (Take("*"))
            {
                var next = Interaction();
                terms = Distinct([.. terms, .. next, .. Interactions(terms, next)]);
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
            if (Take("1"))
            {
                return [];
            }

            if (!Take("("))
            {
                return [new Term([Variable()])];
            }

            var terms = Sum();
            if (Take("|"))
            {
                Require(terms.Count == 0, "only random intercepts, written (1|group), can be fitted");
                Groupings([]);
            }

            Expect(")");
            return terms;
        }

        private void Groupings(List<Variable> outer)
        {
            outer.Add(new Variable(Name()));
            if (Take(":"))
            {
                Groupings(outer);
                return;
            }

            _groupings.Add(new Term([.. outer]));
            if (Take("/"))
            {
                Groupings(outer);
            }
        }

        private Variable Variable()
        {
            var name = Name();
            if (!Take("("))
            {
                return new Variable(name);
            }

            var variable = name switch
            {
                "factor" => new Variable(Name(), IsNumeric: false),
                "numeric" => new Variable(Name(), IsNumeric: true),
                "poly" => new Variable(Name(), IsNumeric: true, Degree()),
                _ => throw Error($"there is no function '{name}'; use factor, numeric or poly"),
            };
            Expect(")");
            return variable;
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

        private bool Take(string symbol) => _tokens.TryPeek(out var token) && token == symbol && _tokens.TryDequeue(out _);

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
}
