using Biomech.Contracts.V1;
using MathNet.Numerics.Statistics;

namespace Biomech.Statistics.Methods;

/// <summary>Test-retest reliability of a single measurement (McGraw and Wong 1996; de Vet et al. 2006).</summary>
internal static class Reliability
{
    /// <param name="sessions">Each session's values, with the same participants in the same order.</param>
    public static TestResult Test(double[][] sessions)
    {
        var (k, n) = (sessions.Length, sessions[0].Length);
        NotTestableException.ThrowIf(n < 2, $"it takes at least 2 participants with every session, not {n}");
        var people = Enumerable.Range(0, n).Select(person => sessions.Average(session => session[person])).ToArray();
        var (means, grand) = (Array.ConvertAll(sessions, session => session.Mean()), people.Mean());
        double[] errors =
        [
            .. sessions.SelectMany((session, index) => session.Select((value, person) => value - people[person] - means[index] + grand)),
        ];
        NotTestableException.ThrowIf(
            Descriptives.IsConstant(errors, Descriptives.Magnitude(sessions[0])), "the sessions differ by exactly the same for everyone");

        var dfError = (n - 1.0) * (k - 1);
        var (between, ofSessions, error) = (k * people.Variance(), n * means.Variance(), errors.Sum(value => value * value) / dfError);
        var icc = (between - error) / (between + ((k - 1) * error) + (k * (ofSessions - error) / n));

        var (a, b) = (k * icc / (n * (1 - icc)) * ofSessions, (1 + (k * icc * (n - 1) / (n * (1 - icc)))) * error);
        var df = Math.Pow(a + b, 2) / ((a * a / (k - 1)) + (b * b / dfError));
        double Bound(double f) => n * (between - (f * error)) / ((f * ((k * ofSessions) + (((k * n) - k - n) * error))) + (n * between));

        // For agreement, a shift between sessions is error too.
        var sem = Math.Sqrt(error + Math.Max(0, (ofSessions - error) / n));
        var (low, high) = df > 0
            ? (Bound(Tails.CriticalF(0.025, n - 1, df)), Bound(Tails.CriticalF(0.975, n - 1, df)))
            : (double.NaN, double.NaN);
        return new TestResult
        {
            N = n,
            Method = "ICC(2,1), absolute agreement",
            StatisticName = "F",
            Statistic = between / error,
            Df = n - 1,
            DfDenominator = dfError,
            P = Tails.UpperF(between / error, n - 1, dfError),
            Estimate = Estimate.Of("minimal detectable change", Tails.Z975 * Math.Sqrt(2) * sem),
            Effect = Estimate.Of("ICC", icc, low, high),
        }.With(
            ("sem", sem), ("mdc95", Tails.Z975 * Math.Sqrt(2) * sem),
            ("icc_consistency", (between - error) / (between + ((k - 1) * error))));
    }
}
