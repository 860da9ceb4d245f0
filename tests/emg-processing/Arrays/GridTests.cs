using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.EmgProcessing.Steps;
using Biomech.EmgProcessing.Tests.Muscles;
using Biomech.Testing;

namespace Biomech.EmgProcessing.Tests.Arrays;

public class GridTests
{
    private readonly StepBench _bench = new();

    [Fact]
    public async Task HummingAndNoisyElectrodes_AreNamed_ButAStrongOneIsNot()
    {
        double[][] channels = [.. Enumerable.Range(0, 8).Select(seed => MadeUpEmg.Muscle(10, 1000, seed, time => time > 5 ? 1 + seed : 1))];
        channels[1] = [.. channels[1].Select((value, at) => value + (3 * MuscleBench.Sine(150, at / 1000.0)))];
        channels[4] = MadeUpEmg.Muscle(10, 1000, 9, _ => 10);
        await _bench.AddSignalAsync(SignalKind.EmgArray, "grid", "mV", 1000, channels);

        var output = await _bench.RunAsync(new ConditionArrayStep());

        Assert.Equal(["mains_hum", "noisy_electrode"], output.Signals[0].Flags);
        Assert.Contains("of the power on channel 2.", output.Warnings[0]);
        Assert.Contains("electrode's on channel 5.", output.Warnings[1]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Map_HasItsCentreOfGravity_AlsoWithADeadElectrode(bool isMiddleDead)
    {
        // Electrodes run down the columns, and the amplitude is the column's number: (1 + 4 + 9) / 6 across.
        var output = await MapAsync("[1 4 7, 2 5 8, 3 6 9]", channel => isMiddleDead && channel == 5 ? 0 : ((channel - 1) / 3) + 1);

        Assert.Equal(
            [("map_rms", 1.414), ("map_centre_row", 2), ("map_centre_column", 2.333)],
            output.Outcomes.Select(outcome => (outcome.Key.Measure, Math.Round(outcome.Value, 3))));
        Assert.Equal(isMiddleDead ? 1 : 0, output.Tables[0].Rows.Count(row => row.Cells[7].Text == "interpolated"));
    }

    [Theory]
    [InlineData("[1 2 3, 4 5]", "has 2 places")]
    [InlineData("[1 2, 3 10]", "from 1 to 9")]
    [InlineData("[1 2, 0 2]", "electrode 2 a second time")]
    public async Task Layout_ThatIsNoGrid_SaysWhere(string rows, string advice) =>
        Assert.Contains(advice, (await Assert.ThrowsAsync<BadInputException>(() => MapAsync(rows, _ => 1))).Message);

    private async Task<StepOutput> MapAsync(string rows, Func<int, double> amplitude)
    {
        double[] Tone(int channel) =>
            [.. Enumerable.Range(0, 4000).Select(at => amplitude(channel) * Math.Sin((0.8123 * at) + channel))];
        await _bench.AddSignalAsync(SignalKind.EmgArray, "grid", "mV", 1000, [.. Enumerable.Range(1, 9).Select(Tone)]);
        _bench.Trials.Add(new Trial { Task = "grip", Repetition = 1, StartS = 1, EndS = 3 });
        await _bench.RunAsync(new ConditionArrayStep());
        return await _bench.RunAsync(new MapsStep(), $"emg-processing.grid.rows={rows}");
    }
}
