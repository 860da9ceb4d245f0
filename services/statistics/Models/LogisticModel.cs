using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Statistics.Methods;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Biomech.Statistics.Models;

internal static class LogisticModel
{
    // Five cases in each tenth of the risk.
    private const int FewestForHosmerLemeshow = 50;

    // A profile's bound is sought out to 2⁸ standard errors.
    private const int MostDoublings = 8;

    /// <summary>The likelihood-ratio test of the model, followed by each coefficient. The response is 0 or 1.</summary>
    public static void Test(Formula formula, ModelData data, FirthUse use, ComparisonResult result)
    {
        var outcomes = data.Response;
        var columns = ModelMatrix.Of(formula, data);
        var kept = new LeastSquares([.. columns.Select(column => column.Values)], outcomes).Kept;
        NotTestableException.ThrowIf(
            outcomes.Length <= kept.Count, $"{outcomes.Length} values are too few for {columns.Count} coefficients");
        NotTestableException.ThrowIf(kept.Count < 2, "no predictor varies enough");
        LogisticFit Start(bool firth) => new(kept.ConvertAll(index => columns[index].Values), outcomes, firth);

        var plain = Start(firth: false).Maximise(_ => true);
        if (plain is null)
        {
            NotTestableException.ThrowIf(use == FirthUse.Never, "the predictors separate the two levels, so no finite estimate exists");
            result.Warn(
                TestWarnings.Separation,
                "The predictors separate the two levels, so no ordinary estimate exists; Firth's penalised fit is given.");
        }

        var isFirth = plain is null || use == FirthUse.Always;
        var fit = isFirth ? Start(firth: true).Maximise(_ => true) : plain;
        var empty = Start(isFirth).Maximise(column => column == 0);
        if (fit is null || empty is null)
        {
            throw new NotTestableException("the fit does not converge");
        }

        var df = kept.Count - 1;
        var ratio = Math.Max(0, 2 * (fit.LogLikelihood - empty.LogLikelihood));
        var wald = (fit.Information.InverseR.Inverse() * CreateVector.Dense(fit.Coefficients)).Skip(1).Sum(z => z * z);
        var (hosmer, hosmerP) = HosmerLemeshow(Array.ConvertAll(fit.LogOdds, SpecialFunctions.Logistic), outcomes);
        if (hosmerP is null)
        {
            result.Warn(
                TestWarnings.NoGoodnessOfFit, $"The Hosmer-Lemeshow test needs {FewestForHosmerLemeshow} cases and three distinct risks.");
        }

        result.Tests.Add(new TestResult
        {
            Term = "model",
            N = outcomes.Length,
            Method = isFirth ? "Firth's logistic, penalised likelihood ratio" : "logistic, likelihood ratio",
            StatisticName = "chi2",
            Statistic = ratio,
            Df = df,
            P = Tails.UpperChiSquared(ratio, df),
        }.With(
            ("events", outcomes.Sum()), ("wald_chi2", wald), ("wald_p", Tails.UpperChiSquared(wald, df)),
            ("hosmer_lemeshow_chi2", hosmer), ("hosmer_lemeshow_p", hosmerP)));
        ModelResults.AddCoefficients(result, columns, kept, place => Coefficient(fit, place, isFirth));
    }

    /// <summary>Wald's test and interval, or for Firth's fit those of the profile likelihood (Heinze and Schemper 2002).</summary>
    private static TestResult Coefficient(LogisticFit fit, int place, bool isFirth)
    {
        var estimate = fit.Coefficients[place];
        var error = fit.Information.InverseR.Row(place).L2Norm();
        var wald = Math.Pow(estimate / error, 2);

        // The other coefficients start where their covariance with this one puts them.
        var slopes = fit.Information.InverseR * fit.Information.InverseR.Row(place) / (error * error);
        double Loss(double value)
        {
            var start = fit.With([.. fit.Coefficients.Zip(slopes, (coefficient, slope) => coefficient + (slope * (value - estimate)))]);
            return 2 * (fit.LogLikelihood - start.Maximise(column => column != place)?.LogLikelihood) ?? double.NaN;
        }

        double Bound(int direction)
        {
            double Excess(double errors) => Loss(estimate + (direction * errors * error)) - (Tails.Z975 * Tails.Z975);
            var reach = Enumerable.Range(1, MostDoublings)
                .Select(power => Math.Pow(2, power))
                .FirstOrDefault(errors => !(Excess(errors) < 0), 2);
            return estimate + (direction * error * Tails.Root(Excess, 0, reach));
        }

        var (chi, low, high) = isFirth
            ? (Loss(0), Bound(-1), Bound(1))
            : (wald, estimate - (Tails.Z975 * error), estimate + (Tails.Z975 * error));
        var isProfiled = isFirth && double.IsFinite(chi);
        chi = isProfiled ? Math.Max(chi, 0) : wald;
        return new TestResult
        {
            Method = isProfiled ? "penalised likelihood ratio" : "Wald",
            StatisticName = "chi2",
            Statistic = chi,
            Df = 1,
            P = Tails.UpperChiSquared(chi, 1),
            Estimate = Estimate.Of("coefficient", estimate, low, high),
            Effect = Estimate.Of("odds ratio", Math.Exp(estimate), Math.Exp(low), Math.Exp(high)),
        }.With(("se", error), ("wald_chi2", wald));
    }

    /// <summary>Observed against expected events in tenths of the risk. Equal risks stay together.</summary>
    private static (double? Chi, double? P) HosmerLemeshow(double[] risks, double[] outcomes)
    {
        var cuts = Enumerable.Range(1, 9).Select(tenth => risks.QuantileCustom(tenth / 10.0, QuantileDefinition.R7)).ToList();
        var groups = risks.Zip(outcomes).GroupBy(row => cuts.Count(cut => row.First > cut + Descriptives.Noise))
            .Select(rows => (Count: rows.Count(), Expected: rows.Sum(row => row.First), Observed: rows.Sum(row => row.Second))).ToList();
        var chi = groups.Sum(tenth =>
            Math.Pow(tenth.Observed - tenth.Expected, 2) / (tenth.Expected * (1 - (tenth.Expected / tenth.Count))));
        if (risks.Length < FewestForHosmerLemeshow || groups.Count < 3 || !double.IsFinite(chi))
        {
            return (null, null);
        }

        return (chi, Tails.UpperChiSquared(chi, groups.Count - 2));
    }
}
