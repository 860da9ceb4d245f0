using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.Kinematics.ArmUse;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Steps;
using Biomech.Numerics;
using Biomech.Testing;

namespace Biomech.Kinematics.Tests.ArmUse;

/// <summary>Counts, GMAC and non-wear of one wrist.</summary>
public sealed class WristTests
{
    private const double StandardGravity = 9.80665;

    [Theory]
    [InlineData("wrist-30hz", 30, 1, 1)]
    [InlineData("wrist-100hz", 100, 5, 1)]
    [InlineData("wrist-100hz", 100, 5, StandardGravity)]
    public async Task Counts_InGOrMetres_EqualActiLifes(string name, int rateHz, int epochS, double unitsPerG)
    {
        var axes = Array.ConvertAll(ColumnsOf($"{name}.csv"), axis => Array.ConvertAll(axis, valueG => valueG * unitsPerG));
        var bench = new StepBench();
        (await bench.AddSignalAsync(SignalKind.Acc, "forearm", "m/s2", rateHz, axes)).Scale = StandardGravity / unitsPerG;

        var series = (await bench.RunAsync(new WristStep())).SeriesNamed("activity_counts");

        var counts = await bench.Store.LoadAsync(series, TestContext.Current.CancellationToken);
        var epochs = counts.Select(axis => axis.Chunk(epochS).Select(Enumerable.Sum).ToArray());
        Assert.Equal(ColumnsOf($"{name}-actilife-{epochS}s.csv"), epochs);
    }

    /// <summary>The samples in use by the author's own code, as the recordings' SOURCE.md lists them.</summary>
    [Theory]
    [InlineData("wrist-30hz", 30, 1, 15483)]
    [InlineData("wrist-30hz", 30, -1, 107)]
    [InlineData("wrist-100hz", 100, 1, 17642)]
    [InlineData("wrist-100hz", 100, -1, 744)]
    public void Gmac_EqualsItsAuthors(string name, int rateHz, int sign, int samplesInUse)
    {
        var gmac = new Gmac(rateHz, sign * Vec3.UnitY);

        Assert.Equal(samplesInUse, Vec3.Zip(ColumnsOf($"{name}.csv")).Count(gmac.IsInUse));
    }

    [Fact]
    public void Gmac_TakesARaisedForearmForUse_AndNoHangingOne()
    {
        double LastMinuteS(double pitchDeg)
        {
            var (sine, cosine) = Math.SinCos(double.DegreesToRadians(pitchDeg));
            return Scan(50, 240, timeS => new Vec3(0.5 * double.SinPi(2 * timeS), sine, cosine)).GmacS[^60..].Sum();
        }

        Assert.Equal(60, LastMinuteS(20), 0.01);
        Assert.Equal(0, LastMinuteS(-70));
    }

    /// <summary>ActiGraph's steps give 127 and 173 counts in the first two seconds of this sine, and 10,277 in its first minute.</summary>
    [Fact]
    public void Sine_InBlocksOfAnySize_GivesTheKnownCounts() => Assert.All([7, 1800], blockSamples =>
    {
        var counts = Array.ConvertAll(Scan(30, 60, Sine, blockSamples).Counts, second => second.X);

        Assert.Equal((127, 173, 10277), (counts[0], counts[1], counts.Sum()));
    });

    [Theory]
    [InlineData(12.5)]
    [InlineData(25)]
    [InlineData(50)]
    [InlineData(51.2)]
    [InlineData(99.7)]
    [InlineData(148.148)]
    public void Sine_AtAnotherRate_GivesTheCountsOf30Hz_WithinOnePercent(double rateHz)
    {
        // At exactly 1 Hz every cycle is sampled and rounded alike, so the counts would depend on the phase.
        static double CountsAt(double hz) => Scan(hz, 60.1, timeS => Sine(0.93 * timeS)).Counts.Sum(second => second.X);

        Assert.Equal(1, CountsAt(rateHz) / CountsAt(30), 0.01);
    }

    [Fact]
    public void Vibration_ThatWouldAliasIntoTheBand_GivesNoCounts() =>
        Assert.All(Scan(128, 10, timeS => Sine(31 * timeS)).Counts[2..], second => Assert.Equal(0, second.X));

    [Theory]
    [InlineData(0)]
    [InlineData(double.NaN)]
    public void ZerosOrBlanks_AreMissing_AndMakeNoCounts(double filler)
    {
        var seconds = Scan(30, 20, timeS => timeS is < 2 or (>= 8 and < 11) ? new Vec3(filler, filler, filler) : new Vec3(0.6, 0, 0.8));

        Assert.Equal([0, 1, 8, 9, 10], Enumerable.Range(0, 20).Where(second => !seconds.Counts[second].IsFinite));
        Assert.All(seconds.Counts.Where(counts => counts.IsFinite), counts => Assert.Equal(Vec3.Zero, counts));
    }

    /// <param name="runs">Minutes with counts and without, in turn.</param>
    [Theory]
    [InlineData("5 89 5", "")]
    [InlineData("5 90 5", "5-95")]
    [InlineData("5 58 2 30 5", "5-95")]
    [InlineData("5 60 3 60 5", "")]
    [InlineData("5 100 1 29 5", "5-105")]
    [InlineData("0 30 1 30 2 30", "0-93")]
    [InlineData("5 50 1 1 1 50", "")]
    public void Choi_FindsNinetyStillMinutes_AcrossBriefMovement(string runs, string expected)
    {
        double[] counts = [.. runs.Split(' ').SelectMany((length, run) => Enumerable.Repeat(run % 2 == 0 ? 50.0 : 0, int.Parse(length)))];

        Assert.Equal(expected, string.Join(' ', NonWear.ByChoi(counts).Select(period => $"{period.Start}-{period.End}")));
    }

    /// <summary>Each minute holds one swing up and one down, so an axis's standard deviation is its swing.</summary>
    [Theory]
    [InlineData(0.012, 0.012, true)]
    [InlineData(0.012, 0.014, false)]
    public void VanHees_FindsAnHourWithTwoStillAxes(double swingOfXG, double swingOfYG, bool isUnworn)
    {
        var minutes = Enumerable.Range(0, 200).Select(minute =>
        {
            var swingG = minute is >= 20 and < 110 or >= 138 ? new Vec3(swingOfXG, swingOfYG, 0.3) : new Vec3(0.3, 0.3, 0.3);
            var spread = new Spread();
            spread.Add(Vec3.UnitX + swingG);
            spread.Add(Vec3.UnitX - swingG);
            return spread;
        }).ToList();

        Assert.Equal(isUnworn ? [new IndexRun(30, 105), new IndexRun(140, 200)] : [], NonWear.ByVanHees(minutes, stillRangeG: 0.15));
        Assert.Empty(NonWear.ByVanHees(minutes, stillRangeG: 0.02));
    }

    [Theory]
    [InlineData("wrist", 30, "forearm_axis=y", "named forearm; this recording has wrist")]
    [InlineData("forearm", 1, "forearm_axis=y", "Export the raw acceleration")]
    [InlineData("forearm", 30, "forearm_axis=up", "kinematics.arm_use.forearm_axis")]
    [InlineData("forearm", 30, "start_time=noon", "no time of day")]
    public async Task UnusableInput_IsRefusedWithItsRemedy(string name, double rateHz, string setting, string expected)
    {
        var bench = new StepBench();
        await bench.AddSignalAsync(SignalKind.Acc, name, "m/s2", rateHz, new double[60], new double[60], new double[60]);

        var error = await Assert.ThrowsAsync<BadInputException>(() => bench.RunAsync(new WristStep(), $"kinematics.arm_use.{setting}"));

        Assert.Contains(expected, error.Message);
    }

    private static Vec3 Sine(double timeS) => new(0.5 * Math.Sin(Math.Tau * timeS), 0, 1);

    private static WristSeconds Scan(double rateHz, double durationS, Func<double, Vec3> atG, int blockSamples = 1000)
    {
        var length = (int)(durationS * rateHz);
        var scanner = new WristScanner(rateHz, length, Vec3.UnitY);
        foreach (var block in Enumerable.Range(0, length).Select(sample => atG(sample / rateHz)).Chunk(blockSamples))
        {
            scanner.Add(Vec3.Unzip(block));
        }

        return scanner.Finish();
    }

    private static double[][] ColumnsOf(string file)
    {
        var rows = File.ReadLines(SharedData.PathOf($"data/actigraph-counts/{file}")).Skip(1).Select(line => line.Split(',')).ToList();
        return [.. Enumerable.Range(0, 3).Select(axis => rows.Select(row => Results.Number(row[axis])).ToArray())];
    }
}
