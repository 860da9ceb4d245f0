using Biomech.Contracts.V1;
using Biomech.Statistics.Methods;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.Statistics.Models;

/// <summary>
/// The REML estimates of a model with random intercepts, and Satterthwaite's degrees of freedom (Kuznetsova et al. 2017).
/// A grouping's parameter u gives its standard deviation over the residual one as sinh(u) / √(rows per level): the criterion is then
/// smooth and even through zero, so that the search needs no bound, and about as curved for large ratios as for small ones.
/// </summary>
internal sealed class MixedFit
{
    // A smaller parameter is a variance of zero. A larger one, a ratio of about 200,000, is a search that has run away.
    private const double Boundary = 1e-3;
    private const double LargestParameter = 13;

    // The dense matrix's factorisation takes their cube.
    private const int MostDenseLevels = 2500;

    // The search begins at the best of the parameters 0.5, 1.5 and so on.
    private const int Starts = 5;

    // Along a flatter direction, the data do not tell one variance from another.
    private const double LeastCurvature = 1e-7;
    private const double SameDf = 1e-8;

    private readonly RemlCriterion _criterion;
    private readonly Vector<double> _parameters;
    private readonly int _residualDf;
    private readonly List<int> _free;
    private readonly Matrix<double> _parameterCovariance;
    private readonly List<Matrix<double>> _covarianceSlopes = [];
    private readonly Vector<double> _logVarianceSlopes;

    public MixedFit(LeastSquares ols, IEnumerable<Factor> groupings)
    {
        Groupings = [.. groupings.OrderByDescending(grouping => grouping.Levels.Count)];
        NotTestableException.ThrowIf(
            Groupings.Skip(1).Sum(grouping => grouping.Levels.Count) > MostDenseLevels,
            $"the groupings other than the largest have more than {MostDenseLevels} levels");
        _criterion = new RemlCriterion(ols, Groupings);
        _residualDf = ols.ResidualDf;

        double Deviance(Vector<double> parameters) => Solve(parameters).ProfiledDeviance;
        var start = Enumerable.Range(0, Starts).Select(size => CreateVector.Dense(Groupings.Count, 0.5 + size)).MinBy(Deviance)!;
        if (Newton.Minimise(Deviance, start) is not { } best || !(best.InfinityNorm() < LargestParameter))
        {
            throw new NotTestableException("the values hardly vary within the groups, so the fit has no optimum");
        }

        _parameters = best.Map(parameter => Math.Abs(parameter) < Boundary ? 0 : Math.Abs(parameter));
        Solution = Solve(_parameters);

        // A variance on the boundary is taken as known.
        _free = [.. Enumerable.Range(0, Groupings.Count).Where(grouping => _parameters[grouping] > 0)];
        var hessian = Newton.Derivatives(Deviance, _parameters).Hessian;
        var curvature = CreateMatrix.DenseIdentity<double>(Groupings.Count);
        foreach (var row in _free)
        {
            _free.ForEach(column => curvature[row, column] = hessian[row, column]);
        }

        NotTestableException.ThrowIf(
            curvature.Evd(Symmetricity.Symmetric).D.Diagonal().Minimum() < LeastCurvature,
            "the data cannot tell the variances of the groupings apart");
        _parameterCovariance = 2 * curvature.Inverse();
        _logVarianceSlopes = CreateVector.Dense<double>(Groupings.Count);
        for (var grouping = 0; grouping < Groupings.Count; grouping++)
        {
            var up = Solve(Newton.Moved(_parameters, grouping, Newton.Difference));
            var down = Solve(Newton.Moved(_parameters, grouping, -Newton.Difference));
            _covarianceSlopes.Add(((up.Variance * up.Covariance) - (down.Variance * down.Covariance)) / (2 * Newton.Difference));
            _logVarianceSlopes[grouping] = Math.Log(up.Variance / down.Variance) / (2 * Newton.Difference);
        }
    }

    public IReadOnlyList<Factor> Groupings { get; }

    public RemlSolution Solution { get; }

    public double Sigma => Math.Sqrt(Solution.Variance);

    public double[] Residuals() => _criterion.Residuals(Ratios(_parameters), Solution);

    /// <summary>A grouping's standard deviation, or the residual one for null, with its interval on the log scale.</summary>
    public Estimate? StandardDeviation(Factor? of)
    {
        var slopes = _logVarianceSlopes.Clone();
        var sd = Sigma;
        if (Groupings.ToList().FindIndex(grouping => grouping == of) is >= 0 and var place)
        {
            sd *= Ratios(_parameters)[place];
            slopes[place] += 2 / Math.Tanh(_parameters[place]);
        }

        var reach = Math.Exp(Tails.Z975 * Math.Sqrt(VarianceOfLog(slopes)) / 2);
        return Estimate.Of(of?.Name ?? "residual", sd, sd / reach, sd * reach);
    }

    public double Df(Vector<double> contrast)
    {
        var variance = Solution.Variance * (contrast * Solution.Covariance * contrast);
        return 2 / VarianceOfLog(
            CreateVector.Dense(Groupings.Count, grouping => contrast * _covarianceSlopes[grouping] * contrast / variance));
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

    private double[] Ratios(Vector<double> parameters) =>
    [
        .. Groupings.Zip(parameters, (grouping, u) => Math.Sinh(u) * Math.Sqrt((double)grouping.Levels.Count / grouping.Codes.Length)),
    ];

    private RemlSolution Solve(Vector<double> parameters) => _criterion.Solve(Ratios(parameters));
}
