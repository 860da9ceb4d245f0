using MathNet.Numerics;

namespace Biomech.EmgProcessing.Activity;

/// <summary>Y = Start + (Plateau - Start)(1 - exp(-Rate·x)), for peak EMG against the repetition's number (Urra).</summary>
internal sealed record RecruitmentCurve(double Start, double Plateau, double Rate, double ResidualSquares)
{
    public const int FewestRepetitions = 5;
    private const double SlowestRate = 1e-3, FastestRate = 5;

    public double At(double repetition) => Plateau + ((Start - Plateau) * Math.Exp(-Rate * repetition));

    /// <summary>Whether nine tenths of the change have happened by then.</summary>
    public bool LevelsOffBy(double repetition) => Rate * repetition > Math.Log(10);

    /// <summary>Least squares. At any one rate the curve is a straight line in exp(-Rate·x), so only the rate is searched.</summary>
    public static RecruitmentCurve Of(double[] repetitions, double[] peaks)
    {
        RecruitmentCurve AtRate(double logRate)
        {
            var rate = Math.Exp(logRate);
            var decay = Array.ConvertAll(repetitions, repetition => Math.Exp(-rate * repetition));
            var (plateau, step) = Fit.Line(decay, peaks);
            var squares = decay.Zip(peaks, (share, peak) => Math.Pow(plateau + (step * share) - peak, 2)).Sum();
            return new(plateau + step, plateau, rate, double.IsFinite(squares) ? squares : double.PositiveInfinity);
        }

        // The error may have several minima, so a grid is narrowed around its best point.
        var (low, high, best) = (Math.Log(SlowestRate), Math.Log(FastestRate), 0.0);
        for (var round = 0; round < 6; round++)
        {
            const int points = 21;
            var spacing = (high - low) / (points - 1);
            best = Generate.LinearSpaced(points, low, high).MinBy(logRate => AtRate(logRate).ResidualSquares);
            (low, high) = (Math.Max(low, best - spacing), Math.Min(high, best + spacing));
        }

        return AtRate(best);
    }
}
