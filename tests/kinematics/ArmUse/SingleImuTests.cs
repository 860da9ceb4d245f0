using Biomech.Contracts.V1;
using Biomech.Kinematics.Steps;
using Biomech.Testing;

namespace Biomech.Kinematics.Tests.ArmUse;

/// <summary>
/// A minimum-jerk turn of 60° in 1.5 s peaks at 1.875 × 60 / 1.5 = 75°/s. Its speed, 16 u² (1 - u)² of the peak, passes 5% at
/// u = 0.0594, which leaves 1.322 s.
/// </summary>
public sealed class SingleImuTests
{
    private const double RateHz = 100;

    [Theory]
    [InlineData(SignalKind.Gyr)]
    [InlineData(SignalKind.Orientation)]
    public async Task Turn_GivesItsTimeAndPeak_AndIsSmootherThanTwoHalves(SignalKind kind)
    {
        var whole = await MeasureAsync(kind, timeS => 60 * MinimumJerk((timeS - 3) / 1.5));
        var halves = await MeasureAsync(kind, timeS => 30 * (MinimumJerk((timeS - 3) / 0.9) + MinimumJerk((timeS - 3.7) / 0.9)));

        Assert.Equal(75, whole["peak_angular_speed"].Value, 0.5);
        Assert.Equal(1.322, whole["duration"].Value, 0.025);
        Assert.InRange(whole["sparc"].Value, -1.5, -1.35);
        Assert.True(halves["sparc"].Value < whole["sparc"].Value - 0.3);
        Assert.All(whole.Values, outcome => Assert.Empty(outcome.Flags));
    }

    [Fact]
    public async Task TurnThatOutlastsTheTrial_OrNoneAtAll_IsFlagged()
    {
        var cut = await MeasureAsync(SignalKind.Gyr, timeS => 60 * MinimumJerk((timeS - 7) / 1.5));
        var still = await MeasureAsync(SignalKind.Gyr, _ => 0);

        Assert.Equal(["movement_not_bounded"], cut["duration"].Flags);
        Assert.False(Assert.Single(still.Values).HasValue);
    }

    private static double MinimumJerk(double share) =>
        Math.Clamp(share, 0, 1) is var u ? u * u * u * (10 - (15 * u) + (6 * u * u)) : 0;

    /// <summary>The sensor turns about its x axis, and its gyroscope has a bias of 1.5°/s.</summary>
    private static async Task<Dictionary<string, Outcome>> MeasureAsync(SignalKind kind, Func<double, double> angleDegAt)
    {
        double[] Sampled(Func<double, double> valueAt) => [.. Enumerable.Range(0, 800).Select(sample => valueAt(sample / RateHz))];
        double AngleRad(double timeS) => double.DegreesToRadians(angleDegAt(timeS));
        var zeros = Sampled(_ => 0);
        var bench = new StepBench { Recording = { Side = Side.Right } };
        bench.Trials.Add(new Trial { Task = "reach", Repetition = 1, EndS = 8, Origin = TrialOrigin.WholeRecording });
        if (kind == SignalKind.Gyr)
        {
            var turning = Sampled(timeS => (RateHz * (AngleRad(timeS) - AngleRad(timeS - (1 / RateHz)))) + double.DegreesToRadians(1.5));
            await bench.AddSignalAsync(SignalKind.Gyr, "forearm", "rad/s", RateHz, turning, zeros, zeros);
            await bench.AddSignalAsync(SignalKind.Acc, "forearm", "m/s2", RateHz,
                zeros, Sampled(timeS => 9.81 * Math.Sin(AngleRad(timeS))), Sampled(timeS => 9.81 * Math.Cos(AngleRad(timeS))));
        }
        else
        {
            await bench.AddSignalAsync(kind, "forearm", "", RateHz,
                Sampled(timeS => Math.Cos(AngleRad(timeS) / 2)), Sampled(timeS => Math.Sin(AngleRad(timeS) / 2)), zeros, zeros);
        }

        Assert.Empty((await bench.RunAsync(new AnglesStep())).Warnings);
        return (await bench.RunAsync(new SingleImuStep())).Outcomes.ToDictionary(outcome => outcome.Key.Measure);
    }
}
