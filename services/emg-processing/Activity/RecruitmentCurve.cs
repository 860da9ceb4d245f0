using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Biomech.EmgProcessing.Activity;

/// <summary>Y = Start + (Plateau - Start)(1 - exp(-Rate·x)), for peak EMG against the repetition's number (Urra).</summary>
internal sealed record RecruitmentCurve(double Start, double Plateau, double Rate, double ResidualSquares)
{
    /// <summary>Two more than the curve has parameters.</summary>
    public const int MinRepetitions = 5;

    // Our own bounds: a slower curve is a straight line, and a faster one is a step.
    private const double SlowestRate = 1e-3;
    private const double FastestRate = 5;

    // Each round narrows the search tenfold.
    private const int SearchRounds = 6;
    private const int SearchPoints = 21;

    public double RSquared { get; private init; }

    /// <summary>Least squares. At any one rate the curve is a straight line in exp(-Rate·x), so only the rate is searched.</summary>
    public static RecruitmentCurve Of(double[] repetitions, double[] peaks)
    {
        // The error may have several minima, so a grid is narrowed around its best point.
        var low = Math.Log(SlowestRate);
        var high = Math.Log(FastestRate);
        var best = 0.0;
        for (var round = 0; round < SearchRounds; round++)
        {
            var spacing = (high - low) / (SearchPoints - 1);
            best = Generate.LinearSpaced(SearchPoints, low, high)
                .MinBy(logRate => AtRate(Math.Exp(logRate), repetitions, peaks).ResidualSquares);
            low = Math.Max(low, best - spacing);
            high = Math.Min(high, best + spacing);
        }

        var curve = AtRate(Math.Exp(best), repetitions, peaks);
        var totalSquares = peaks.PopulationVariance() * peaks.Length;
        return curve with { RSquared = 1 - (curve.ResidualSquares / totalSquares) };
    }

    public double At(double repetition) => Plateau + ((Start - Plateau) * Math.Exp(-Rate * repetition));

    /// <summary>Whether nine tenths of the change have happened by then.</summary>
    public bool LevelsOffBy(double repetition) => Rate * repetition > Math.Log(10);

    private static RecruitmentCurve AtRate(double rate, double[] repetitions, double[] peaks)
    {
        var decay = Array.ConvertAll(repetitions, repetition => Math.Exp(-rate * repetition));
        var (plateau, step) = Fit.Line(decay, peaks);
        var squares = decay.Zip(peaks, (share, peak) => Math.Pow(plateau + (step * share) - peak, 2)).Sum();
        return new(plateau + step, plateau, rate, double.IsFinite(squares) ? squares : double.PositiveInfinity);
    }
}
