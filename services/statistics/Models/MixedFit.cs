using Biomech.Contracts.V1;
using Biomech.Statistics.Methods;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.Statistics.Models;

/// <summary>
/// The REML estimates of a mixed model, and Satterthwaite's degrees of freedom (Kuznetsova et al. 2017).
/// Each parameter u gives an entry of a random term's root as sinh(u): the criterion is then smooth and even through zero, so that
/// the search needs no bound, and about as curved for large variances as for small ones.
/// </summary>
internal sealed class MixedFit
{
    // A smaller parameter is a variance of zero. A larger one, a ratio of about 200,000, is a search that has run away.
    private const double Boundary = 1e-3;
    private const double LargestParameter = 13;

    // The dense matrix's factorisation takes their cube.
    private const int MostDenseLevels = 2500;

    // Each step of the search takes their square in fits. Six correlated effects have 21.
    private const int MostParameters = 24;

    // The search begins at the best of the parameters 0.5, 1.5 and so on.
    private const int Starts = 5;

    // Along a flatter direction, the data do not tell one variance from another.
    private const double LeastCurvature = 1e-7;
    private const double SameDf = 1e-8;

    private readonly RemlCriterion _criterion;
    private readonly List<RootEntry> _entries;
    private readonly Vector<double> _parameters;
    private readonly int _residualDf;
    private readonly Matrix<double> _parameterCovariance;
    private readonly List<Matrix<double>> _covarianceSlopes = [];
    private readonly Vector<double> _logVarianceSlopes;

    public MixedFit(LeastSquares ols, IEnumerable<RandomEffects> terms)
    {
        Terms = [.. terms.OrderByDescending(term => term.Size)];
        NotTestableException.ThrowIf(
            Terms.Skip(1).Sum(term => term.Size) > MostDenseLevels,
            $"the groupings other than the largest have more than {MostDenseLevels} levels");
        _entries =
        [
            .. from term in Terms.Index()
               from row in Enumerable.Range(0, term.Item.Width)
               from column in Enumerable.Range(0, row + 1)
               select new RootEntry(term.Index, row, column),
        ];
        NotTestableException.ThrowIf(
            _entries.Count > MostParameters, $"it has {_entries.Count} variances and correlations; write (1|a:b) in place of (b|a)");
        _criterion = new RemlCriterion(ols, Terms);
        _residualDf = ols.ResidualDf;

        double Deviance(Vector<double> parameters) => Solve(parameters).ProfiledDeviance;
        var start = Enumerable.Range(0, Starts)
            .Select(size => CreateVector.DenseOfEnumerable(_entries.Select(entry => entry.IsDiagonal ? 0.5 + size : 0)))
            .MinBy(Deviance)!;
        if (Newton.Minimise(Deviance, start) is not { } best || !(best.InfinityNorm() < LargestParameter))
        {
            throw new NotTestableException("the values hardly vary within the groups, so the fit has no optimum");
        }

        // A variance on the boundary is taken as known.
        bool IsSmall(RootEntry entry) => Math.Abs(best[_entries.IndexOf(entry)]) < Boundary;
        var isFree = _entries.ConvertAll(entry => !IsSmall(entry) || !IsSmall(entry with { Row = entry.Column }));
        IsSingular = isFree.Contains(false);
        _parameters = CreateVector.Dense(best.Count, place => isFree[place] ? best[place] : 0);
        Solution = Solve(_parameters);

        var hessian = Newton.Derivatives(Deviance, _parameters).Hessian;
        var curvature = CreateMatrix.DenseIdentity<double>(best.Count)
            .MapIndexed((row, column, entry) => isFree[row] && isFree[column] ? hessian[row, column] : entry, Zeros.Include);
        NotTestableException.ThrowIf(
            curvature.Evd(Symmetricity.Symmetric).D.Diagonal().Minimum() < LeastCurvature,
            "the data cannot tell the variances of the groupings apart");
        _parameterCovariance = 2 * curvature.Inverse();
        _logVarianceSlopes = CreateVector.Dense<double>(best.Count);
        for (var place = 0; place < best.Count; place++)
        {
            var up = Solve(Newton.Moved(_parameters, place, Newton.Difference));
            var down = Solve(Newton.Moved(_parameters, place, -Newton.Difference));
            _covarianceSlopes.Add(((up.Variance * up.Covariance) - (down.Variance * down.Covariance)) / (2 * Newton.Difference));
            _logVarianceSlopes[place] = Math.Log(up.Variance / down.Variance) / (2 * Newton.Difference);
        }
    }

    /// <summary>From the most effects to the fewest.</summary>
    public IReadOnlyList<RandomEffects> Terms { get; }

    public RemlSolution Solution { get; }

    /// <summary>Whether a variance is zero or a correlation perfect.</summary>
    public bool IsSingular { get; }

    public double Sigma => Math.Sqrt(Solution.Variance);

    public double[] Residuals() => _criterion.Residuals(Roots(_parameters), Solution);

    /// <summary>With its interval on the log scale.</summary>
    public Estimate? ResidualSd() => Sd("residual", Sigma, _logVarianceSlopes);

    /// <summary>Of each of a term's effects, with intervals on the log scale.</summary>
    public IEnumerable<Estimate?> Sds(RandomEffects term) => Enumerable.Range(0, term.Width).Select(effect =>
    {
        double Ratio(Vector<double> parameters) => RelativeCovariance(term, parameters)[effect, effect];
        double Slope(int place) =>
            (Ratio(Newton.Moved(_parameters, place, Newton.Difference)) - Ratio(Newton.Moved(_parameters, place, -Newton.Difference)))
            / (2 * Newton.Difference);
        var ratio = Ratio(_parameters);
        return Sd(term.NameOf(effect), Sigma * Math.Sqrt(ratio), _logVarianceSlopes + (CreateVector.Dense(_entries.Count, Slope) / ratio));
    });

    public IEnumerable<Estimate> Correlations(RandomEffects term)
    {
        var covariance = RelativeCovariance(term, _parameters);
        string Named(int effect) => term.Slopes[effect] == "" ? "(Intercept)" : term.Slopes[effect];
        var correlations =
            from second in Enumerable.Range(0, term.Width)
            from first in Enumerable.Range(0, second)
            let r = covariance[first, second] / Math.Sqrt(covariance[first, first] * covariance[second, second])
            select Estimate.Of($"{Named(first)},{Named(second)}|{term.Grouping.Name}", r);
        return correlations.OfType<Estimate>();
    }

    /// <summary>A weighted sum of the coefficients.</summary>
    public MeanDifference Contrast(Vector<double> weights) =>
        new(weights * Solution.Coefficients, Sigma * Math.Sqrt(weights * Solution.Covariance * weights), Df(weights));

    public double Df(Vector<double> contrast)
    {
        var variance = Solution.Variance * (contrast * Solution.Covariance * contrast);
        return 2 / VarianceOfLog(CreateVector.Dense(_entries.Count, place => contrast * _covarianceSlopes[place] * contrast / variance));
    }

    /// <summary>Wald's F for several contrasts, one in each row, with the denominator df of Fai and Cornelius (1996).</summary>
    public (double F, double Df, double DfDenominator) Test(Matrix<double> contrasts)
    {
        var covariance = Solution.Variance * contrasts * Solution.Covariance.TransposeAndMultiply(contrasts);
        var axes = ((covariance + covariance.Transpose()) / 2).Evd(Symmetricity.Symmetric);
        var independent = axes.EigenVectors.TransposeThisAndMultiply(contrasts);
        var count = contrasts.RowCount;
        var f = (independent * Solution.Coefficients).PointwisePower(2).PointwiseDivide(axes.D.Diagonal()).Sum() / count;
        return (f, count, CombinedDf([.. independent.EnumerateRows().Select(Df)]));
    }

    /// <summary>The denominator df of the F whose mean is that of the contrasts' squared t. With 2 df or fewer, t² has no mean.</summary>
    private static double CombinedDf(List<double> dfs)
    {
        if (dfs.Max() - dfs.Min() < SameDf)
        {
            return dfs[0];
        }

        var expected = dfs.Sum(df => df / (df - 2));
        return dfs.Min() <= 2 ? 2 : 2 * expected / (expected - dfs.Count);
    }

    /// <summary>
    /// The sampling variance of the log of a quantity proportional to the residual variance, from its slopes along the profile.
    /// Given the parameters, the log residual variance has variance 2 / df, independently of them.
    /// </summary>
    private double VarianceOfLog(Vector<double> slopes) => (slopes * _parameterCovariance * slopes) + (2.0 / _residualDf);

    private Estimate? Sd(string name, double sd, Vector<double> logVarianceSlopes)
    {
        var reach = Math.Exp(Tails.Z975 * Math.Sqrt(VarianceOfLog(logVarianceSlopes)) / 2);
        return Estimate.Of(name, sd, sd / reach, sd * reach);
    }

    /// <summary>Of a term's effects in their own units, over the residual variance.</summary>
    private Matrix<double> RelativeCovariance(RandomEffects term, Vector<double> parameters)
    {
        var root = term.ToOriginal * CreateMatrix.DenseOfArray(Roots(parameters)[Terms.TakeWhile(other => other != term).Count()]);
        return root.TransposeAndMultiply(root);
    }

    private List<double[,]> Roots(Vector<double> parameters)
    {
        var roots = Terms.Select(term => new double[term.Width, term.Width]).ToList();
        foreach (var (place, entry) in _entries.Index())
        {
            roots[entry.Term][entry.Row, entry.Column] = Math.Sinh(parameters[place]);
        }

        return roots;
    }

    private RemlSolution Solve(Vector<double> parameters) => _criterion.Solve(Roots(parameters));

    private readonly record struct RootEntry(int Term, int Row, int Column)
    {
        public bool IsDiagonal => Row == Column;
    }
}
