using System.Text.Json;
using System.Xml.Linq;
using Biomech.Testing;

namespace Biomech.EndToEnd.Tests.Sources;

public class EquipmentCommandTests
{
    [Fact]
    public async Task CalibrateForce_PitmansTable_GivesThePrintedSlopesAndWarnsOfTheBentOne()
    {
        using var folder = new ScratchFolder();
        var table = SharedData.PathOf("data/published/pitman-calibration-inputs.csv");

        var command = await Command.SucceedAsync(
            "calibrate-force", table, "--without", "trial=printed_average", "--json", "--figure", folder.PathOf("lines.svg"));

        var gauges = Rows(command, "gauges").ToDictionary(row => row.GetProperty("sensor").GetString());
        Assert.Equal(0.018, gauges["thumb_vertical"].GetProperty("slope_per_n").GetDouble(), 3);
        Assert.Equal(69, gauges["thumb_vertical"].GetProperty("n").GetDouble());
        Assert.Equal(0.15, gauges["finger"].GetProperty("slope_per_n").GetDouble(), 2);
        Assert.StartsWith("warning: finger is not one straight line", command.Messages);
        Assert.Contains("finger: 0.15 V/N", XDocument.Load(folder.PathOf("lines.svg")).Root.Value);
    }

    [Fact]
    public async Task CalibrateForce_MassesWithDecimalCommas_AreTurnedIntoNewtons()
    {
        using var folder = new ScratchFolder();
        var table = folder.Write("loads.csv", "mass_kg;output_v\n0;0,5\n1;1,481\n2;2,462\n");

        var line = Rows(await Command.SucceedAsync("calibrate-force", table, "--json"), "gauges").Single();

        Assert.Equal(0.1, line.GetProperty("slope_per_n").GetDouble(), 9);
        Assert.Equal(JsonValueKind.Null, line.GetProperty("negative_slope_per_n").ValueKind);
    }

    [Fact]
    public async Task CalibrateAmplifier_GainAndTwoSamplesOfDelay_AreFound()
    {
        using var folder = new ScratchFolder();
        static double Sweep(int sample) => 0.05 * Math.Sin(Math.PI * 400 * Math.Pow(sample % 1000 / 1000.0, 2));
        var rows = Enumerable.Range(2, 9000).Select(sample => $"{Sweep(sample)},{2 + (0.009 * 1995 * Sweep(sample - 2))}");
        var file = folder.Write("sweep.csv", string.Join('\n', rows.Prepend("sweep,ch1")));

        var command = await Command.SucceedAsync(
            "calibrate-amplifier", file, "--sweep", "sweep", "--response", "ch1", "--rate-hz", "1000", "--attenuation", "0.009", "--json",
            "--curves", folder.PathOf("curves.csv"), "--figure", folder.PathOf("gain.svg"));

        Assert.Equal(66, Rows(command, "channels").Single().GetProperty("gain_db").GetDouble(), 0.05);

        // At 350 Hz the lag is more than half a turn.
        var curve = new Results(folder.Root).Rows("curves.csv").ToDictionary(row => row["frequency_hz"], row => row["delay_s"]);
        Assert.All(["100", "350"], frequencyHz => Assert.Equal(0.002, Results.Number(curve[frequencyHz]), 1e-5));
        Assert.Contains("Gain (dB)", XDocument.Load(folder.PathOf("gain.svg")).Root.Value);
    }

    [Fact]
    public async Task SizeDynamometer_ByDefault_GivesThePrintedStressAndStrain()
    {
        var design = Rows(await Command.SucceedAsync("size-dynamometer", "--json"), "designs").Single();

        Assert.Equal(11.84, design.GetProperty("stress_mpa").GetDouble(), 2);
        Assert.Equal(169, design.GetProperty("microstrain").GetDouble(), 0);
    }

    [Fact]
    public async Task Randomise_PrintedSeed_ReplaysTheOrdersAndNothingIsOverwritten()
    {
        using var folder = new ScratchFolder();

        var first = await Command.SucceedAsync("randomise", "pitman", "--json", "--out", folder.Root);
        var cues = Rows(first, "cues");
        var replay = await Command.SucceedAsync("randomise", "pitman", "--json", "--seed", $"{cues[0].GetProperty("seed")}");

        var events = new Results(folder.Root).Rows("run10_events.csv");
        Assert.Equal(first.Output, replay.Output);
        Assert.Equal(["5", "15", "25", "35", "45", "55"], events.Select(row => row["onset"]));
        Assert.Equal(cues[54..].Select(cue => cue.GetProperty("trial_type").GetString()), events.Select(row => row["trial_type"]));
        Assert.Equal(2, (await Command.RunAsync("randomise", "pitman", "--out", folder.Root)).ExitCode);
    }

    [Theory]
    [InlineData("size-dynamometer --inner-mm 40", "below --outer-mm")]
    [InlineData("size-dynamometer --force-n 0", "--force-n must be a number above 0")]
    [InlineData("randomise pitmann", "neither a file nor a built-in protocol")]
    [InlineData("randomise pitman --runs 0", "--runs must be from 1")]
    public async Task ImpossibleOption_SaysWhatToGive(string line, string advice)
    {
        var command = await Command.RunAsync(line.Split(' '));

        Assert.Equal(2, command.ExitCode);
        Assert.Contains(advice, command.Messages);
    }

    private static JsonElement[] Rows(Command command, string name) =>
        [.. JsonSerializer.Deserialize<JsonElement>(command.Output).GetProperty(name).EnumerateArray()];
}
