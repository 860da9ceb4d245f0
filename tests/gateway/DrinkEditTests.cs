using Biomech.Testing;
using Biomech.Testing.Servers;

namespace Biomech.Gateway.Tests;

public sealed class DrinkEditTests : GatewayTest
{
    private const string Drinks = "simulated-drinking";
    private const string Recording = "north-P01-right-pre-markers";

    [Fact]
    public async Task Drinks_FoundWithoutEvents_CanBeMarkedAndExcluded()
    {
        var folder = Gateway.Folder.PathOf("study");
        await Command.SucceedAsync("simulate", "drinking", "--small", "--participants", "1", "--out", folder);
        var path = Path.Combine(folder, "study.yaml");
        var parts = File.ReadAllText(path).Split("\n  - id: ");
        File.WriteAllText(path, $"{parts[0]}\n  - id: {parts.Single(part => part.StartsWith(Recording, StringComparison.Ordinal))}");
        var before = await DrinksOfAsync((await Gateway.AnalyseAsync(path)).Id);
        var markS = Results.Number(before.Rows($"recordings/{Recording}/drinks.csv")[2]["drinking_start_s"]) + 0.25;

        string[] edit = ["edit", Drinks, Recording, "--task", "drink", "--repetition"];
        await SucceedAsync([.. edit, "3", "--mark", "drinking_start", "--to", $"{markS:0.000}"]);
        Assert.Contains("2. drink 1 was excluded", (await SucceedAsync([.. edit, "1", "--exclude"])).Output);
        Assert.Equal(2, (await Command.RunAsync([.. edit, "2", "--mark", "sip", "--to", "3", .. Gateway.Options()])).ExitCode);
        var after = await DrinksOfAsync((await Gateway.SettledAsync(Drinks)).Id);

        static List<Dictionary<string, string>> Sips(Results results) =>
            results.Rows("outcomes.csv").FindAll(row => (row["measure"], row["target"]) == ("phase_duration", "drinking"));
        Assert.Equal([("2", ""), ("3", "edited")], Sips(after).Select(row => (row["repetition"], row["flags"])));
        Assert.Equal(Results.Number(Sips(before)[2]["value"]) - 0.25, Results.Number(Sips(after)[1]["value"]), 1e-3);
        Assert.Empty(before.Steps.SelectMany(step => step.Service == "kinematics" ? step.Warnings : []));
        Assert.Contains(after.Steps.SelectMany(step => step.Warnings), warning => warning.Contains("has 2 measured drink(s)"));
        Assert.Contains("100 mL of water", after.Text($"recordings/{Recording}/drinks.csv"));

        using var http = Gateway.Http(Gateway.AdminToken);
        var page = await http.GetStringAsync(new Uri($"{Gateway.WebUrl}/recording?study={Drinks}&id={Recording}"), Cancellation);
        Assert.Contains("Move the returning_start of drink 2", page);
        Assert.DoesNotContain("of drinks 1", page);
    }

    private async Task<Results> DrinksOfAsync(string runId)
    {
        var folder = Gateway.Folder.PathOf(runId);
        await SucceedAsync("download", Drinks, "--run", runId, "--out", folder);
        return new Results(folder);
    }
}
