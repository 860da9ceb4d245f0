using Biomech.Contracts.V1;
using Biomech.Report.Charts;
using Biomech.Report.Sections.Emg;
using Biomech.Report.Sections.Statistics;

namespace Biomech.Report.Tests;

public sealed class SignificanceTests
{
    private static readonly string[] Tasks = ["reach", "grasp"], Arms = ["affected", "unaffected"];

    [Fact]
    public void Stars_GoOnTheTwoBarsThatWereTested() =>
        Assert.Equal([new Bracket((1, 0), (1, 1), "**")], Brackets(Tested(0.004, "grasp"), Tested(0.2, "reach")));

    [Fact]
    public void Stars_OfATestOverAllTasks_GoOnNoSingleTask() => Assert.Empty(Brackets(Tested(0.004, task: null)));

    [Fact]
    public void Stars_OfATestThatCountsRepetitions_YieldToOneThatCountsPeople()
    {
        var inflated = Tested(0.0001, "grasp");
        inflated.Warnings.Add(new NamedText { Name = "pseudo_replication" });

        Assert.Empty(Brackets(inflated, Tested(0.3, "grasp")));
    }

    private static ComparisonResult Tested(double p, string task) => new()
    {
        Measure = "mean_activity",
        Conditions = { task is null ? [] : new[] { new NamedText { Name = "task", Text = task } } },
        Samples = { Arms.Select(arm => new SampleSummary { Name = arm }) },
        Tests = { new Contracts.V1.TestResult { P = p } },
    };

    private static IReadOnlyList<Bracket> Brackets(params ComparisonResult[] results)
    {
        var values = Tasks.SelectMany(_ => Arms, (task, arm) => new Placed(task, arm, 1) { Levels = [("task", task), ("arm", arm)] });
        var family = new ComparisonFamily { Comparison = new Comparison { Factor = "arm" }, Results = { results } };
        return new Significance([family]).Bars("", "mean_activity", [.. values]).Brackets;
    }
}
