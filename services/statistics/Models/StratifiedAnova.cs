using System.Numerics.Tensors;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Statistics.Methods;

namespace Biomech.Statistics.Models;

/// <summary>
/// Repeated-measures ANOVA as R's <c>aov</c> does it. The values and the model's columns are split into orthogonal error strata, and the
/// terms are fitted in turn within each. A term is tested in the finest stratum that it reaches.
/// </summary>
internal static class StratifiedAnova
{
    // The split takes the rows times the square of the cells, within each level of the first stratum.
    private const int MostCellsInBlock = 1000;

    public static void Test(Formula formula, ModelData data, ComparisonResult result)
    {
        NotTestableException.ThrowIf(Descriptives.IsConstant(data.Response), "the response is constant");
        var columns = ModelMatrix.Of(formula, data);
        var n = data.Response.Length;
        var strata = Split(formula, data, [.. columns.Select(column => column.Values), data.Response]);
        var rows = new Dictionary<Term, TestResult>();
        var isUnbalanced = false;
        foreach (var stratum in strata.Where(stratum => stratum.Df > 0))
        {
            var parts = columns.Select((column, place) => WithoutNoise([.. stratum.Parts[place]], column.Values)).ToList();
            var fit = new LeastSquares(parts, WithoutNoise([.. stratum.Parts[^1]], data.Response));
            var effects = fit.Kept.Index().GroupBy(kept => columns[kept.Item].Term, kept => fit.Effects[kept.Index]);
            foreach (var term in effects.Where(term => term.Key.Variables.Count > 0))
            {
                // A covariate varies in every stratum. A factor does so only where cells are missing.
                isUnbalanced |= rows.ContainsKey(term.Key) && term.Key.Columns.All(data.Factors.ContainsKey);
                var effect = (term.Sum(size => size * size), term.Count());
                var method = $"ANOVA, sequential, in stratum {stratum.Name}";
                rows[term.Key] = ModelResults.AnovaRow(term.Key, method, n, effect, (fit.ResidualSum, stratum.Df - fit.Rank));
            }
        }

        result.Tests.Add(formula.Terms.Select(term => rows.GetValueOrDefault(term) ?? ModelResults.Determined(term, n)));
        if (isUnbalanced)
        {
            result.Warn(
                TestWarnings.UnbalancedStrata,
                "Cells are missing, so the tests are approximate and depend on the order of the terms; a mixed model suits them better.");
        }
    }

    private static double[] WithoutNoise(double[] part, double[] whole) =>
        TensorPrimitives.Norm<double>(part) > LeastSquares.Aliased * TensorPrimitives.Norm<double>(whole) ? part : new double[part.Length];

    /// <summary>Strata that all lie within the first, as a person's do, are split one person at a time.</summary>
    private static List<Stratum> Split(Formula formula, ModelData data, double[][] vectors)
    {
        List<Stratum> strata =
            [.. formula.Strata.Select(term => term.Name).Append("Within").Select(name => new Stratum(name, vectors.Length))];
        var areNested = formula.Strata.All(term => term.Contains(formula.Strata[0]));
        foreach (var block in Enumerable.Range(0, data.Response.Length).GroupBy(row => areNested ? data.Strata[0].Codes[row] : 0))
        {
            int[] rows = [.. block];
            var cells = data.Strata.Index()
                .SelectMany(stratum => rows.Select(row => (Stratum: stratum.Index, Code: stratum.Item.Codes[row])).Distinct()).ToList();
            NotTestableException.ThrowIf(cells.Count > MostCellsInBlock, "Error() has too many cells; use a mixed model");
            var indicators =
                cells.ConvertAll(cell => Array.ConvertAll(rows, row => data.Strata[cell.Stratum].Codes[row] == cell.Code ? 1.0 : 0));
            var basis = new LeastSquares(indicators, new double[rows.Length]);
            var owners = basis.Kept.ConvertAll(kept => strata[cells[kept].Stratum]);
            owners.ForEach(owner => owner.Df++);
            strata[^1].Df += basis.ResidualDf;
            foreach (var (place, vector) in vectors.Index())
            {
                var (coordinates, within) = basis.Project(Array.ConvertAll(rows, row => vector[row]), basis.Rank);
                foreach (var (owner, coordinate) in owners.Zip(coordinates))
                {
                    owner.Parts[place].Add(coordinate);
                }

                strata[^1].Parts[place].AddRange(within);
            }
        }

        return strata;
    }

    private sealed class Stratum(string name, int vectors)
    {
        public string Name => name;

        public int Df { get; set; }

        /// <summary>What lies in this stratum of each of the model's columns, and last of the response.</summary>
        public List<double>[] Parts { get; } = [.. Enumerable.Range(0, vectors).Select(_ => new List<double>())];
    }
}
