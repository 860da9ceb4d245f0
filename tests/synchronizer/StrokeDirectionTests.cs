using Biomech.Contracts.V1;
using Biomech.Synchronizer.Steps;
using Biomech.Testing;

namespace Biomech.Synchronizer.Tests;

/// <summary>Three out-and-back movements of 60°, whose strokes of 1.2 s begin every 2 s from 1 s on.</summary>
public class StrokeDirectionTests
{
    private const int RateHz = 100;

    private static readonly double[] AngleDeg =
    [
        .. Enumerable.Range(0, 13 * RateHz).Select(index => Math.Max(0, ((double)index / RateHz) - 1))
            .Select(timeS => 30 * (1 - double.CosPi(Math.Floor(timeS / 2) + Math.Min(1, timeS % 2 / 1.2)))),
    ];

    public static MatrixTheoryData<string, int, bool> Sets =>
        new(["shoulder_abduction", "shoulder_rotation", "elbow_flexion"], [1, -1], [true, false]);

    [Theory]
    [MemberData(nameof(Sets))]
    public async Task Markers_OnEitherArm_NameTheStrokesWhereverTheSetBegins(string angle, int toTheLeft, bool beginsAtTheFarEnd)
    {
        // Forward, outward and up from the neck, in metres. The abducting arm also bends its elbow, as after a stroke.
        (double[] Elbow, double[] Hand) Arm(double degrees) => (angle, double.SinCosPi(degrees / 180)) switch
        {
            ("shoulder_abduction", var (sin, cos)) =>
                ([0, 0.2 + (0.3 * sin), -0.3 * cos], [0.4 * sin, 0.2 + (0.3 * sin), (-0.3 - 0.4) * cos]),
            ("shoulder_rotation", var (sin, cos)) => ([0, 0.2, -0.3], [0.4 * cos, 0.2 + (0.4 * sin), -0.3]),
            (_, var (sin, cos)) => ([0, 0.2, -0.3], [0.4 * sin, 0.2, -0.3 - (0.4 * cos)]),
        };
        var bench = new StepBench();
        async Task AddAsync(string name, Func<double, double[]> position)
        {
            double[] Along(int axis, int sign = 1) => Array.ConvertAll(AngleDeg, degrees => sign * position(degrees)[axis]);
            await bench.AddSignalAsync(SignalKind.Marker, name, "m", RateHz, Along(0), Along(1, toTheLeft), Along(2));
        }

        await AddAsync("acromion_left", _ => [0, 0.2 * toTheLeft, 0]);
        await AddAsync("acromion_right", _ => [0, -0.2 * toTheLeft, 0]);
        await AddAsync("elbow", degrees => Arm(degrees).Elbow);
        await AddAsync("hand", degrees => Arm(degrees).Hand);

        var output = await RunAsync(bench, beginsAtTheFarEnd, "hand", angle);

        Assert.Equal(beginsAtTheFarEnd ? "back out back out back" : "out back out back out back", Tasks(output));
        Assert.Equal(beginsAtTheFarEnd, output.Warnings.Any(warning => warning.Contains("begins with a return stroke")));
    }

    [Theory]
    [InlineData("knee", "back out back out back")]
    [InlineData("-knee", "out back out back out")]
    public async Task RecordedAngle_GivesTheDirectionByItsSign(string outwardAngle, string expected)
    {
        var bench = new StepBench();
        await bench.AddSignalAsync(SignalKind.Angle, "knee", "deg", RateHz, AngleDeg);

        Assert.Equal(expected, Tasks(await RunAsync(bench, beginsAtTheFarEnd: true, "knee", outwardAngle)));
    }

    [Fact]
    public async Task AngleThatHardlyMoves_LeavesTheFirstStrokeOutward_AndSaysSo()
    {
        var bench = new StepBench();
        await bench.AddSignalAsync(SignalKind.Angle, "knee", "deg", RateHz, AngleDeg);
        await bench.AddSignalAsync(SignalKind.Angle, "hip", "deg", RateHz, Array.ConvertAll(AngleDeg, degrees => degrees / 20));

        var output = await RunAsync(bench, beginsAtTheFarEnd: true, "knee", "hip");

        Assert.Equal("out back out back out", Tasks(output));
        Assert.Contains(output.Methods, sentence => sentence.Contains("hip did not show its direction"));
    }

    [Theory]
    [InlineData(true, "back out back out back")]
    [InlineData(false, "out back out back out back")]
    public async Task WithoutAnAngle_OutwardIsAwayFromWhereTheLimbRests(bool beginsAtTheFarEnd, string expected)
    {
        var bench = new StepBench();
        await bench.AddSignalAsync(SignalKind.Angle, "knee", "deg", RateHz, [.. AngleDeg, .. new double[3 * RateHz]]);

        Assert.Equal(expected, Tasks(await RunAsync(bench, beginsAtTheFarEnd, "knee", outwardAngle: "")));
    }

    private static string Tasks(StepOutput output) => string.Join(' ', output.Trials.Select(trial => trial.Task));

    private static Task<StepOutput> RunAsync(StepBench bench, bool beginsAtTheFarEnd, string sensor, string outwardAngle)
    {
        var onsetS = beginsAtTheFarEnd ? 2.6 : 0;
        bench.Recording.Events.Add(new Event { OnsetS = onsetS, DurationS = 12.9 - onsetS, TrialType = "set" });
        var timing = $"detector: speed, sensors: [{sensor}], outward_task: out, return_task: back";
        timing += outwardAngle == "" ? "" : $", outward_angle: '{outwardAngle}'";
        return bench.RunAsync(new TimelineStep(), $"synchronizer.tasks.set={{{timing}}}");
    }
}
