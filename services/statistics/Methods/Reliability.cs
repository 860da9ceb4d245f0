using Biomech.Contracts.V1;
using MathNet.Numerics.Statistics;

namespace Biomech.Statistics.Methods;

/// <summary>Test-retest reliability of a single measurement (McGraw and Wong 1996; de Vet et al. 2006).</summary>
internal static class Reliability
{
    /// <param name="sessions">Each session's values, with the same participants in the same order.</param>
    public static TestResult Test(double[][] sessions)
    {
        var k = sessions.Length;
        var n = sessions[0].Length;
        NotTestableException.ThrowIf(n < 2, $"it takes at least 2 participants with every session, not {n}");
        var people = Enumerable.Range(0, n).Select(person => sessions.Average(session => session[person])).ToArray();
        var means = Array.ConvertAll(sessions, session => session.Mean());
        var grand = people.Mean();
        double[] errors =
        [
            .. sessions.SelectMany((session, index) => session.Select((value, person) => value - people[person] - means[index] + grand)),
        ];
        NotTestableException.ThrowIf(
            Descriptives.IsConstant(errors, Descriptives.Magnitude(sessions[0])), "the sessions differ by exactly the same for everyone");

        var dfError = (n - 1.0) * (k - 1);
        var between = k * people.Variance();
        var ofSessions = n * means.Variance();
        var error = errors.Sum(value => value * value) / dfError;
        var icc = (between - error) / (between + ((k - 1) * error) + (k * (ofSessions - error) / n));

        // The interval rests on Satterthwaite's degrees of freedom for these two parts (McGraw and Wong 1996).
        var a = k * icc / (n * (1 - icc)) * ofSessions;
        var b = (1 + (k * icc * (n - 1) / (n * (1 - icc)))) * error;
        var df = Math.Pow(a + b, 2) / ((a * a / (k - 1)) + (b * b / dfError));
        double Bound(double f) => n * (between - (f * error)) / ((f * ((k * ofSessions) + (((k * n) - k - n) * error))) + (n * between));

        // For agreement, a shift between sessions is error too.
        var sem = Math.Sqrt(error + Math.Max(0, (ofSessions - error) / n));
        double BoundAt(double area) => df > 0 ? Bound(Tails.CriticalF(area, n - 1, df)) : double.NaN;
        var detectableChange = Tails.Z975 * Math.Sqrt(2) * sem;
        return new TestResult
        {
            N = n,
            Method = "ICC(2,1), absolute agreement",
            StatisticName = "F",
            Statistic = between / error,
            Df = n - 1,
            DfDenominator = dfError,
            P = Tails.UpperF(between / error, n - 1, dfError),
            Estimate = Estimate.Of("minimal detectable change", detectableChange),
            Effect = Estimate.Of("ICC", icc, BoundAt(Tails.EachTail), BoundAt(1 - Tails.EachTail)),
        }.With(
            ("sem", sem), ("mdc95", detectableChange),
            ("icc_consistency", (between - error) / (between + ((k - 1) * error))));
    }
}
