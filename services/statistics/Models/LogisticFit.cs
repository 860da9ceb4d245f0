using System.Numerics.Tensors;
using MathNet.Numerics;

namespace Biomech.Statistics.Models;

/// <summary>Logistic regression at one set of coefficients, and the climb to the best ones.</summary>
internal sealed class LogisticFit
{
    // Newton's method needs far fewer where a maximum exists. With separated data, each step adds about one to the log odds for ever.
    private const int MostPlainSteps = 30;
    private const int MostFirthSteps = 500;

    // Keeps a weight's square above the smallest double.
    private const double LeastRootWeight = 1e-150;

    // Both relative: the change in log odds that counts as none, and the loss of likelihood that rounding may cause.
    private const double Settled = 1e-9, RoundingLoss = 1e-12;
    private const double LeastStepShare = 1e-30;

    private readonly IReadOnlyList<double[]> _columns;
    private readonly double[] _outcomes;
    private readonly double[] _roots;
    private readonly bool _firth;

    /// <param name="columns">Independent of one another.</param>
    /// <param name="outcomes">0 or 1.</param>
    /// <param name="firth">Penalises the likelihood by Jeffreys's prior (Firth 1993).</param>
    public LogisticFit(IReadOnlyList<double[]> columns, double[] outcomes, bool firth, double[]? coefficients = null)
    {
        _columns = columns;
        _outcomes = outcomes;
        _firth = firth;
        Coefficients = coefficients ?? new double[columns.Count];
        LogOdds = new double[outcomes.Length];
        foreach (var (index, column) in columns.Index())
        {
            TensorPrimitives.MultiplyAdd(column, Coefficients[index], LogOdds, LogOdds);
        }

        _roots = Array.ConvertAll(LogOdds, odds => Math.Max(0.5 / Math.Cosh(odds / 2), LeastRootWeight));
        Information = new LeastSquares([.. columns.Select(column => ModelMatrix.Product(column, _roots))], outcomes);
        var penalty = 0.0;
        if (firth)
        {
            penalty = Information.Rank == columns.Count ? Information.LogDeterminant / 2 : double.NegativeInfinity;
        }

        LogLikelihood = penalty - LogOdds.Zip(outcomes, (odds, outcome) => Softplus(outcome == 1 ? -odds : odds)).Sum();
    }

    public double[] Coefficients { get; }

    public double[] LogOdds { get; }

    /// <summary>The weighted columns, whose cross-product is Fisher's information.</summary>
    public LeastSquares Information { get; }

    public double LogLikelihood { get; }

    public LogisticFit With(double[] coefficients) => new(_columns, _outcomes, _firth, coefficients);

    /// <summary>Null when there is no maximum, which for the plain likelihood means that the data are separated.</summary>
    /// <param name="isFree">Which coefficients may move.</param>
    public LogisticFit? Maximise(Func<int, bool> isFree)
    {
        var fit = this;
        var free = Enumerable.Range(0, _columns.Count).Where(isFree).ToList();
        var mostSteps = _firth ? MostFirthSteps : MostPlainSteps;
        for (var iteration = 0; iteration < mostSteps; iteration++)
        {
            if (fit.Step(free) is not { } step)
            {
                return null;
            }

            var from = fit;
            var share = 1.0;
            LogisticFit Moved() => With([.. from.Coefficients.Zip(step, (coefficient, change) => coefficient + (share * change))]);
            fit = Moved();
            if (fit.LogOdds.Zip(from.LogOdds).All(odds => Math.Abs(odds.First - odds.Second) < Settled * (1 + Math.Abs(odds.First))))
            {
                return fit;
            }

            var lowestAccepted = from.LogLikelihood - (RoundingLoss * (1 + Math.Abs(from.LogLikelihood)));
            while (!(fit.LogLikelihood >= lowestAccepted) && share > LeastStepShare)
            {
                share /= 2;
                fit = Moved();
            }
        }

        return null;
    }

    private static double Softplus(double x) => Math.Max(x, 0) + SpecialFunctions.Log1p(Math.Exp(-Math.Abs(x)));

    private double[]? Step(List<int> free)
    {
        var roots = new double[_outcomes.Length];
        var working = new double[_outcomes.Length];
        for (var row = 0; row < roots.Length; row++)
        {
            var leverage = _firth ? Information.Basis.Sum(basis => basis[row] * basis[row]) : 0;
            var miss = _outcomes[row] == 1 ? SpecialFunctions.Logistic(-LogOdds[row]) : -SpecialFunctions.Logistic(LogOdds[row]);
            roots[row] = _roots[row] * Math.Sqrt(1 + leverage);
            working[row] = (miss + (leverage * (0.5 - SpecialFunctions.Logistic(LogOdds[row])))) / roots[row];
        }

        var solved = new LeastSquares(free.ConvertAll(column => ModelMatrix.Product(_columns[column], roots)), working);
        if (solved.Rank < free.Count)
        {
            return null;
        }

        var changes = solved.Coefficients;
        return [.. Coefficients.Select((_, column) => free.IndexOf(column) is >= 0 and var place ? changes[place] : 0)];
    }
}
