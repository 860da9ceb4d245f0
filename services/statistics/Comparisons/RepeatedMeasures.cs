using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Statistics.Models;
using Term = Biomech.Statistics.Models.Term;

namespace Biomech.Statistics.Comparisons;

/// <summary>
/// Checks that each term of a model is tested against the right error. Where a person has several values under one level of a factor,
/// such as six tasks at each visit, those share whatever was special about that visit. The factor's error is then how its effect
/// differs between people, and the model needs a term for that.
/// </summary>
internal sealed class RepeatedMeasures(Slice slice, Formula formula, List<Reading> readings)
{
    private readonly string[] _person = PersonIn(slice, formula);
    private readonly Dictionary<string, int> _cellCounts = [];

    /// <summary>Warns of the terms that are missing, and returns those of an ANOVA that serve as others' errors.</summary>
    public Dictionary<Term, Term> Review()
    {
        var errors = new Dictionary<Term, Term>();
        var missing = new List<string[]>();
        var tested = formula.Terms.Where(term => _person.Length > 0 && !term.Columns.Any(_person.Contains))
            .Where(term => !term.Columns.Any(slice.Roles.IsMeasured));
        foreach (var term in tested)
        {
            string[] cell = [.. _person, .. term.Columns.Where(column => Cells([.. _person, column]) > Cells(_person))];
            var isAbsorbed = cell.Length == _person.Length && formula.Terms.Any(other => other.Columns.SequenceEqual(_person));
            if (Cells(cell) == readings.Count || isAbsorbed || IsModelled(cell))
            {
                continue;
            }

            if (slice.Comparison is { Test: TestKind.Anova, AsPublished: false } && formula.Strata.Count == 0
                && formula.Terms.FirstOrDefault(other => other.Columns.ToHashSet().SetEquals(cell)) is { } error)
            {
                errors[term] = error;
            }
            else if (!missing.Exists(other => other.SequenceEqual(cell)))
            {
                missing.Add(cell);
            }
        }

        if (missing.Count > 0)
        {
            Warn(missing);
        }

        return errors;
    }

    /// <summary>The columns that tell people apart in the formula. Without a telling name, they are its innermost grouping.</summary>
    private static string[] PersonIn(Slice slice, Formula formula)
    {
        var groupings = formula.Random.Select(random => random.Grouping.Columns.ToArray()).ToList();
        var named = formula.Predictors.FirstOrDefault(column => column == slice.PersonColumn)
            ?? formula.Predictors.FirstOrDefault(slice.Layout.IsOfPeople);
        if (named is not null)
        {
            // A study's participants are unique. In a table, each site may number its own from 1.
            return slice.Layout.HasRepetitions ? [named] : groupings.Find(columns => columns[^1] == named) ?? [named];
        }

        if (slice.Layout.HasRepetitions)
        {
            return [];
        }

        return formula.Strata is [var first, ..] ? [.. first.Columns] : groupings.LastOrDefault([]);
    }

    private int Cells(string[] columns)
    {
        string[] distinct = [.. columns.Distinct().Order(StringComparer.Ordinal)];
        var key = string.Join('\0', distinct);
        if (!_cellCounts.TryGetValue(key, out var count))
        {
            count = readings.DistinctBy(reading => reading.Rows[0].Key(distinct)).Count();
            _cellCounts[key] = count;
        }

        return count;
    }

    private bool IsSame(string[] first, string[] second) =>
        Cells(first) == Cells(second) && Cells([.. first, .. second]) == Cells(second);

    /// <summary>Whether a stratum, a random intercept or a random slope lets these cells differ.</summary>
    private bool IsModelled(string[] cell) =>
        formula.Strata.Any(stratum => IsSame([.. stratum.Columns], cell))
        || formula.Random.Any(random => IsSame([.. random.Grouping.Columns], cell)
            || random.Slopes.Any(slope => IsSame([.. random.Grouping.Columns, .. slope.Columns], cell)));

    private void Warn(List<string[]> missing)
    {
        var person = string.Join(':', _person);
        var within = missing.SelectMany(cell => cell.Except(_person)).Distinct().ToList();
        var intercepts = string.Join(" + ", missing.Select(cell => $"(1|{string.Join(':', cell)})"));
        var strata = within.Count == 0 ? person : $"{person}/({string.Join(" * ", within)})";
        var remedy = slice.Comparison.Test switch
        {
            TestKind.Lmm => $"add {intercepts}",
            TestKind.Anova => $"write Error({strata}), or add {intercepts} in a mixed model",
            _ => $"add {intercepts} in a mixed model",
        };
        var shared = within.Count == 0 ? "" : $" and a level of '{string.Join("' or '", within)}'";
        slice.Result.Warn(
            TestWarnings.DependentValues,
            $"Several values share a {person}{shared} but count as independent evidence, so p may be far too small; {remedy}.");
    }
}
