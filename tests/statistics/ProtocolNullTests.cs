using Biomech.Contracts.V1;
using Biomech.Formats.Studies;

namespace Biomech.Statistics.Tests;

/// <summary>
/// With nothing to find, every test of every built-in protocol that can reach the findings finds something one time in
/// twenty.
/// </summary>
public class ProtocolNullTests
{
    private const double Alpha = 0.05;
    private const int TestsOfEachTerm = 2000;
    private const int CopiesInAStudy = 8;

    [Fact]
    public void EveryComparison_CanBeSimulated_AndTogetherTheyKeepTheirLevel()
    {
        var found = new List<bool>();
        foreach (var (title, comparison, study) in All())
        {
            var random = new Random(found.Count);
            var results = study.Run(random);
            var isSetAside = results.Exists(result => result.IsIllustrative);
            var verdicts = Verdicts(results);

            Assert.True(verdicts.Count > 0 || isSetAside, $"{title} gives no test: {results[0]}");
            Assert.True(isSetAside || !title.EndsWith("-as-published", StringComparison.Ordinal), title);
            Assert.True(!comparison.AsPublished || verdicts.Count == 0, title);
            found.AddRange(verdicts.Select(verdict => verdict.IsFound));
        }

        Assert.InRange(found.Count(isFound => isFound) / (double)found.Count, 0.02, 0.08);
    }

    [Fact(Explicit = true)]
    public void EachTest_FindsThreeToSevenPercent()
    {
        var rates = new List<(string Test, int Found, int Count)>();
        foreach (var (seed, (title, _, study)) in All().Index())
        {
            var random = new Random(seed);
            var verdicts = Verdicts(study.Run(random));
            var terms = verdicts.DistinctBy(verdict => verdict.Term).Count();
            while (verdicts.Count < terms * TestsOfEachTerm)
            {
                verdicts.AddRange(Verdicts(study.Run(random, CopiesInAStudy)));
            }

            foreach (var term in verdicts.GroupBy(verdict => verdict.Term))
            {
                rates.Add(($"{title}: {term.Key}", term.Count(verdict => verdict.IsFound), term.Count()));
                Print(rates[^1]);
            }
        }

        Print(($"All {rates.Count}", rates.Sum(rate => rate.Found), rates.Sum(rate => rate.Count)));
        Assert.DoesNotContain(rates, rate => (double)rate.Found / rate.Count is < 0.03 or > 0.07);
    }

    private static void Print((string Test, int Found, int Count) rate) =>
        TestContext.Current.TestOutputHelper.WriteLine(
            $"{rate.Test}: {rate.Found} of {rate.Count}, {100.0 * rate.Found / rate.Count:0.0}%");

    /// <summary>Descriptions claim nothing, and a reliability's p asks whether people differ, which they do.</summary>
    private static IEnumerable<(string Title, Comparison Comparison, NullStudy Study)> All() =>
        from protocol in Protocols.BuiltInNames.Select(Protocols.BuiltIn)
        from entry in NullStudy.Comparisons(protocol).OrderBy(entry => entry.Key, StringComparer.Ordinal)
        where entry.Value.Test is not (TestKind.Describe or TestKind.ZScores or TestKind.Reliability)
        select ($"{protocol.Name} {entry.Key}", entry.Value, new NullStudy(protocol, entry.Key));

    private static List<(string Term, bool IsFound)> Verdicts(IEnumerable<ComparisonResult> results) =>
    [
        .. from result in results
           where !result.IsIllustrative
           from test in result.Tests
           where test.IsMainTest
           select (test.Term, test.P < Alpha),
    ];
}
