using Biomech.Contracts.V1;
using Biomech.Report.Sections.Statistics;
using TestResult = Biomech.Contracts.V1.TestResult;

namespace Biomech.Report.Tests;

public sealed class FindingTests
{
    [Theory]
    [InlineData(4, 3, "was 4.00 higher for robot vs usual at post (95% CI 1.00 to 7.00; adjusted for baseline, site)")]
    [InlineData(-2, 1, "was 2.00 lower for robot vs usual at post (95% CI -1.00 to 5.00; adjusted for baseline)")]
    public void ATrialsSentence_GivesTheDirection_AndWhatWasAdjustedFor(double difference, int sites, string claim)
    {
        var estimate = new Estimate { Value = difference, Low = difference - 3, High = difference + 3 };
        var test = new TestResult { Term = "robot vs usual at post", P = 0.01, Estimate = estimate }.With(("sites", sites));

        Assert.Contains(claim, Sentence(TestKind.Trial, new(), test));
    }

    [Fact]
    public void ACorrelationOfChanges_SaysSoOfTheOtherVariable()
    {
        var result = new ComparisonResult { Scatter = new() { XName = "change in fma_ue" } };

        Assert.Contains("rose with change in FMA UE", Sentence(TestKind.Pearson, result, new() { Term = "fma_ue", P = 0.01 }));
    }

    private static string Sentence(TestKind kind, ComparisonResult result, TestResult test) =>
        new Finding(new ComparisonFamily { Alpha = 0.05, Comparison = new() { Test = kind } }, result, test).Sentence();
}
