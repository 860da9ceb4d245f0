using Biomech.Statistics.Tables;
using Biomech.Testing;

namespace Biomech.Statistics.Tests;

/// <summary>Unequal repetitions, missing cells and exclusions must not make or hide an effect.</summary>
public class UnbalancedTests
{
    private const string OverTasks = "factor: arm, pool: task, unit_of_analysis: id";

    /// <summary>The high task is worth 100 more than the low one, and the arms of person p differ by p.</summary>
    private static string Rows(string tasksOfA, string tasksOfB) => "id,arm,task,x,y " + string.Join(
        ' ',
        from person in Enumerable.Range(1, 3)
        from arm in new[] { (Name: "a", Tasks: tasksOfA, Shift: person), (Name: "b", Tasks: tasksOfB, Shift: 0) }
        from task in arm.Tasks.Split(' ')
        select $"{person},{arm.Name},{task},0,{(task == "high" ? 100 : 0) + arm.Shift}");

    [Theory]
    [InlineData("paired-t")]
    [InlineData("welch-t")]
    [InlineData("paired-curves")]
    public void PooledTasks_WeighTheSame_WhateverTheirRepetitions(string test)
    {
        var result = Declared.On(Rows("low low low high", "low high high"), $"{{test: {test}, {OverTasks}}}");

        Assert.Equal(2, result.Tests[0].Estimate.Value, 1e-12);
    }

    [Theory]
    [InlineData($"test: paired-t, {OverTasks}")]
    [InlineData("test: one-sample-t, pool: task, unit_of_analysis: id, change: {factor: arm, from: b, to: a}")]
    public void TaskThatOneArmLacks_IsLeftOutOfBoth(string comparison)
    {
        var result = Declared.On(Rows("low", "low high"), $"{{{comparison}}}");

        Assert.Equal(2, result.Tests[0].Estimate.Value, 1e-12);
        Assert.Equal(["unpaired"], result.WarningNames());
    }

    [Fact]
    public void PooledColumn_ThatFollowsFromTheLevel_LosesNothing()
    {
        var result = Declared.On(Rows("left", "right"), $"{{test: paired-t, {OverTasks}}}");

        Assert.Equal(2, result.Tests[0].Estimate.Value, 1e-12);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void TaskThatOneGroupLacks_IsWarnedOf() =>
        Assert.Contains("uneven_pooling", Declared.On(Rows("low", "low high"), $"{{test: welch-t, {OverTasks}}}").WarningNames());

    [Fact]
    public void TestsWithoutSomeone_AreAFamilyOfTheirOwn()
    {
        // Every difference is positive, so p is 2 / 2^n. The sixth person has only the first of the two tasks.
        var rows = from task in Enumerable.Range(1, 2)
                   from person in Enumerable.Range(1, 7 - task)
                   select $"{person},{task},a,{person}\n{person},{task},b,0\n";
        using var folder = new ScratchFolder();
        var path = folder.Write("table.csv", $"id,task,g,y\n{string.Concat(rows)}");
        var comparison = Declared.Comparison("{factor: g, unit_of_analysis: id, by: task, exclude: 6}");

        Assert.Equal(
            [(2 / 64.0, 4 / 64.0), (2 / 32.0, 4 / 32.0), (2 / 32.0, 2 / 32.0)],
            UserTable.Compare(path, comparison, new(), "y").Results.Select(one => (one.Tests[0].P.Value, one.Tests[0].PHolm.Value)));
    }
}
