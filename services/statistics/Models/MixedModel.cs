using System.Numerics.Tensors;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Statistics.Methods;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.Statistics.Models;

/// <summary>The tests of a linear mixed model: an F for each term, followed by each coefficient.</summary>
internal static class MixedModel
{
    // A level of which the fixed columns explain all but this share is one of them.
    private const double Unexplained = 1e-9;

    public static void Test(Formula formula, ModelData data, DfMethod dfMethod, ComparisonResult result)
    {
        var n = data.Response.Length;
        var columns = ModelMatrix.Of(formula, data);
        var ols = ModelResults.Fit(columns, data.Response);
        var random = Estimable(RandomEffectsOf(formula, data), ols, result);
        var kept = ols.Kept.ConvertAll(index => columns[index]);
        var fit = new MixedFit(ols, random);
        ReportVariances(fit, random, result);

        var counted = dfMethod == DfMethod.Containment ? ContainmentDf(formula, kept, fit.Terms, result) : null;
        var method = $"REML, {(counted is null ? "Satterthwaite's" : "containment")} df";
        var coefficients = fit.Solution.Coefficients;
        var effects = fit.Solution.Effects;
        TestResult TermTest(Term term)
        {
            var places = Enumerable.Range(0, kept.Count).Where(place => kept[place].Term == term).ToList();
            var isMarginLost = kept.Count < columns.Count && formula.Terms.Any(other => other != term && other.Contains(term));
            if (places.Count == 0 || (counted is null && isMarginLost))
            {
                return new TestResult { Term = term.Name, N = n, NotTestable = "cells are empty, or the other terms already determine it" };
            }

            var name = term.Variables.Count == 0 ? kept[0].Name : term.Name;
            TestResult row;
            if (counted is null)
            {
                var contrasts = CreateMatrix.DenseOfRowVectors(places.Select(place => Marginal(kept[place], kept, data)));
                var isOuter = term.Variables.Count > 0 && kept.Exists(column => IsNestedIn(column, term));
                var kind = isOuter ? "at the reference level of what is nested in it" : "type III";
                row = ModelResults.FTest(name, $"{method}, {kind}", n, fit.Test(contrasts), "partial eta squared");
            }
            else
            {
                var f = places.Average(place => effects[place] * effects[place]) / fit.Solution.Variance;
                row = ModelResults.FTest(name, $"{method}, sequential", n, (f, places.Count, counted[term]), "partial eta squared");
            }

            return row.With(("reml_criterion", fit.Solution.Criterion), ("sigma", fit.Sigma));
        }

        result.Tests.Add(formula.Terms.Select(TermTest));

        // nlme's table has the intercept too, and a model of nothing else has no other test.
        if (counted is not null || formula.Terms.Count == 0)
        {
            result.Tests.Add(TermTest(kept[0].Term));
        }

        ModelResults.AddCoefficients(result, columns, ols.Kept, place => ModelResults.Coefficient(method, new MeanDifference(
            coefficients[place],
            fit.Sigma * Math.Sqrt(fit.Solution.Covariance[place, place]),
            counted?[kept[place].Term] ?? fit.Df(CreateVector.Dense(kept.Count, other => other == place ? 1.0 : 0)))));
        result.Residuals = ModelResults.Residuals(data.Response, fit.Residuals(), fit.Sigma);
    }

    /// <param name="random">The fit's terms, in the formula's order.</param>
    public static void ReportVariances(MixedFit fit, IReadOnlyList<RandomEffects> random, ComparisonResult result)
    {
        result.Random.Add(random.SelectMany(fit.Sds).Append(fit.ResidualSd()));
        result.RandomCorrelations.Add(random.SelectMany(fit.Correlations));
        if (result.Random.Where(sd => sd.Value == 0).Select(sd => $"'{sd.Name}'").ToList() is { Count: > 0 } vanished)
        {
            result.Warn(TestWarnings.SingularFit, $"The variance of {string.Join(" and ", vanished)} is estimated as zero.");
        }
        else if (fit.IsSingular)
        {
            result.Warn(
                TestWarnings.SingularFit, "Random effects are estimated as perfectly correlated; the data may be too few for them.");
        }
    }

    public static List<RandomEffects> RandomEffectsOf(Formula formula, ModelData data) =>
    [
        .. formula.Random.Zip(
            data.Groupings, (term, grouping) => new RandomEffects(grouping, ModelMatrix.Of(term.Slopes, term.HasIntercept, data))),
    ];

    /// <summary>Leaves out, with a warning, each grouping whose variance no data of this design could show.</summary>
    private static List<RandomEffects> Estimable(List<RandomEffects> terms, LeastSquares ols, ComparisonResult result)
    {
        var usable = new List<RandomEffects>();
        var reasons = new List<string>();
        foreach (var term in terms)
        {
            var grouping = term.Grouping;
            NotTestableException.ThrowIf(
                term.Width > 1 && term.Size >= grouping.Codes.Length,
                $"{grouping.Codes.Length} values are too few for {term.Width} random effects of each '{grouping.Name}'");
            var reason = grouping.Levels.Count switch
            {
                < 2 => "has only one level",
                var levels when levels == grouping.Codes.Length => "has only one value for each level",
                _ when usable.Exists(other => IsSame(other.Grouping, grouping) && other.Slopes.SequenceEqual(term.Slopes)) =>
                    "repeats another grouping",
                _ when term.Slopes is [""] && IsSpanned(grouping, ols) => "is already among the fixed effects",
                _ => null,
            };
            if (reason is null)
            {
                usable.Add(term);
            }
            else
            {
                reasons.Add($"'{grouping.Name}' {reason}");
            }
        }

        NotTestableException.ThrowIf(usable.Count == 0, string.Join(", and ", reasons));
        reasons.ForEach(reason => result.Warn(TestWarnings.GroupingLeftOut, $"{reason}, so it has no random intercept."));
        return usable;
    }

    private static bool IsSame(Factor first, Factor second) =>
        first.Levels.Count == second.Levels.Count && IsConstantWithin(first.Codes, second);

    private static bool IsSpanned(Factor grouping, LeastSquares ols)
    {
        bool IsExplained(int level)
        {
            var member = Array.ConvertAll(grouping.Codes, code => code == level ? 1.0 : 0);
            var explained = ols.Basis.Sum(basis => Math.Pow(TensorPrimitives.Dot<double>(basis, member), 2));
            return explained > (1 - Unexplained) * member.Sum();
        }

        return grouping.Levels.Count <= ols.Rank && Enumerable.Range(0, grouping.Levels.Count).All(IsExplained);
    }

    private static bool IsConstantWithin<T>(T[] values, Factor grouping) where T : struct, IEquatable<T>
    {
        var firsts = new T?[grouping.Levels.Count];
        return values.Index().All(row => (firsts[grouping.Codes[row.Index]] ??= row.Item).Equals(row.Item));
    }

    /// <summary>
    /// Each term is tested at the outermost grouping within which it is constant, and the intercept at the innermost (Pinheiro and
    /// Bates 2000). Null, with a warning, where that rule gives no answer.
    /// </summary>
    private static Dictionary<Term, double>? ContainmentDf(
        Formula formula, List<ModelColumn> columns, IReadOnlyList<RandomEffects> innerFirst, ComparisonResult result)
    {
        if (!formula.HasIntercept || innerFirst.Any(term => term.Slopes is not [""]))
        {
            result.Warn(TestWarnings.NoContainmentDf, "The model has random slopes or no intercept, so Satterthwaite's are given.");
            return null;
        }

        var groupings = innerFirst.Reverse().Select(term => term.Grouping).ToList();
        int[] counts = [1, .. groupings.Select(grouping => grouping.Levels.Count), columns[0].Values.Length];
        var terms = columns.Skip(1).GroupBy(column => column.Term).Select(term => (term.Key, Width: term.Count(),
            Depth: groupings.TakeWhile(grouping => !term.All(column => IsConstantWithin(column.Values, grouping))).Count())).ToList();
        double Df(int depth) => counts[depth + 1] - counts[depth] - terms.Where(term => term.Depth == depth).Sum(term => term.Width);

        var dfs = terms.ToDictionary(term => term.Key, term => Df(term.Depth));
        dfs[columns[0].Term] = Df(groupings.Count);
        if (groupings.Zip(groupings.Skip(1)).All(pair => IsConstantWithin(pair.First.Codes, pair.Second)) && dfs.Values.All(df => df >= 1))
        {
            return dfs;
        }

        result.Warn(
            TestWarnings.NoContainmentDf, "The groupings are crossed or leave no degrees of freedom, so Satterthwaite's are given.");
        return null;
    }

    /// <summary>A coefficient averaged over the levels of the factors that it interacts with, which is what type III tests.</summary>
    private static Vector<double> Marginal(ModelColumn column, List<ModelColumn> columns, ModelData data)
    {
        double WeightOf(ColumnPart part)
        {
            // A covariate is held at zero, so its interactions get no weight.
            if (column.Parts.FirstOrDefault(own => own.Variable == part.Variable) is not { } own)
            {
                return data.Factors.TryGetValue(part.Variable.Name, out var factor) ? 1.0 / factor.Levels.Count : 0;
            }

            // A factor that stands in for the intercept has a column for each level, and its interactions are then centred.
            var isCentred = !own.HasMargin && part.HasMargin && data.Factors.ContainsKey(part.Variable.Name);
            var centre = isCentred ? 1.0 / data.Factors[part.Variable.Name].Levels.Count : 0;
            return (part.Level == own.Level ? 1 : 0) - centre;
        }

        bool IsAveraged(ModelColumn other) => other.Term.Contains(column.Term) && !IsNestedIn(other, column.Term);
        return CreateVector.DenseOfEnumerable(
            columns.Select(other => IsAveraged(other) ? other.Parts.Aggregate(1.0, (weight, part) => weight * WeightOf(part)) : 0));
    }

    /// <summary>As b is in a + a:b. Like lmerTest, we then test a at the reference level of b.</summary>
    private static bool IsNestedIn(ModelColumn column, Term outer) => column.Term != outer && column.Term.Contains(outer)
        && column.Parts.Any(part => !part.HasMargin && outer.Variables.Contains(part.Variable));
}
