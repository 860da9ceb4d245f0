using Biomech.Contracts.V1;
using Biomech.Formats.Yaml;
using Biomech.Statistics.Tables;
using Biomech.Testing;

namespace Biomech.Statistics.Tests;

/// <summary>Runs comparisons written as in a protocol.</summary>
internal static class Declared
{
    public static StatisticsSettings Settings(params string[] assignments) =>
        SettingAssignments.Parse(assignments.Select(assignment => $"statistics.{assignment}")).Statistics ?? new();

    public static Comparison Comparison(string yaml) => Settings($"comparisons.it={yaml}").Comparisons["it"];

    /// <summary>On a table whose rows are separated by spaces, and whose values are in <c>y</c>.</summary>
    public static ComparisonResult On(string rows, string yaml)
    {
        using var folder = new ScratchFolder();
        return UserTable.Compare(folder.Write("table.csv", rows.Replace(' ', '\n')), Comparison(yaml), new(), "y", along: "x").Results[0];
    }

    public static IEnumerable<string> WarningNames(this ComparisonResult result) => result.Warnings.Select(warning => warning.Name);
}
