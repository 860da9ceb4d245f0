using Biomech.Contracts.V1;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Reaching;

namespace Biomech.Kinematics.Tests.Drinking;

/// <summary>Reaches against closed forms.</summary>
public sealed class ReachTests
{
    private const double RateHz = 1000;

    // Flash and Hogan (1985): the speed is 30 t² (1 - t)² of distance over time, which passes 2% of its peak at t = 0.0367.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void MinimumJerkReach_HasItsClosedForm_AlsoWhenTheHandComesBackAndGoesAgain(bool isRepeated)
    {
        double Way(double timeS) => MinimumJerk(timeS - 0.5) + (isRepeated ? MinimumJerk((timeS - 4) / 0.6) - MinimumJerk(timeS - 2) : 0);

        var reach = ReachAlong(timeS => 0.3 * Way(timeS) * new Vec3(0.6, 0, 0.8));

        Assert.Equal(0.5367, reach.Run.Start / RateHz, 0.001);
        Assert.Equal(0.927, reach.DurationS, 0.002);
        Assert.Equal(0.5625, reach.PeakSpeedMPerS, 1e-4);
        Assert.Equal(50, reach.TimeToPeakPercent, 0.1);
        Assert.Equal(0.3 / 0.927, reach.MeanSpeedMPerS, 0.001);
        Assert.Equal(1, reach.PathLengthRatio, 1e-6);
        Assert.Equal(1, reach.Units(new ReachSettings()));
    }

    [Fact]
    public void HalfCircle_HasTheRatioOfHalfPi()
    {
        var reach = ReachAlong(timeS => 0.2 * new Vec3(double.CosPi(MinimumJerk(timeS - 1)), double.SinPi(MinimumJerk(timeS - 1)), 0));

        Assert.Equal(Math.PI / 2, reach.PathLengthRatio, 0.005);
    }

    [Fact]
    public void Reach_InThreePiecesWithStops_IsOneReachOfThreeUnits()
    {
        var reach = ReachAlong(timeS =>
            ((0.08 * MinimumJerk(timeS - 0.5)) + (0.15 * MinimumJerk(timeS - 2)) + (0.07 * MinimumJerk(timeS - 3.5))) * Vec3.UnitX);

        Assert.Equal(4 - 0.11, reach.DurationS, 0.01);
        Assert.Equal(3, reach.Units(new ReachSettings()));
    }

    [Theory]
    [InlineData(0, 0, 0.0367)]
    [InlineData(20, 0, 0.0496)]
    [InlineData(0, 5, 0.0242)]
    public void Onset_FollowsItsFloorAndCeiling(double floorMmS, double ceilingMmS, double expectedS)
    {
        var settings = ceilingMmS > 0 ? new ReachSettings { OnsetCeilingMmS = ceilingMmS } : new ReachSettings { OnsetFloorMmS = floorMmS };

        Assert.Equal(expectedS, (ReachAlong(timeS => 0.3 * MinimumJerk(timeS - 1) * Vec3.UnitX, settings).Run.Start / RateHz) - 1, 0.001);
    }

    [Fact]
    public void Hand_ThatMovesUnderTenMillimetres_HasNoReach() => Assert.Null(ReachAlong(timeS => 0.009 * MinimumJerk(timeS) * Vec3.UnitX));

    [Theory]
    [InlineData(new[] { 0, 0.1, 0.05, 0.069, 0 }, 1)]
    [InlineData(new[] { 0, 0.1, 0.05, 0.071, 0 }, 2)]
    [InlineData(new[] { 0, 0.1, 0.1, 0.05, 0.3 }, 1)]
    public void Units_AreFinishedRisesOfOverTwentyMillimetresASecond(double[] speedMPerS, int expected) =>
        Assert.Equal(expected, MovementUnits.Count(speedMPerS, rateHz: 10, new ReachSettings()));

    [Fact]
    public void Units_WithPeaksCloserThanTheInterval_CountOnce() =>
        Assert.Equal(2, MovementUnits.Count([0, 0.1, 0, 0.1, 0, 0.1, 0], rateHz: 20, new ReachSettings()));

    [Fact]
    public void Correlation_IsOneWhenTheElbowStraightensAsTheArmRises()
    {
        Assert.Equal(1, Reach.JointCorrelation([0, 10, 40], [100, 95, 80]), 1e-9);
        Assert.Equal(double.NaN, Reach.JointCorrelation([0, 10, 40], [90, 90.1, 89.9]));
    }

    private static double MinimumJerk(double share)
    {
        var t = Math.Clamp(share, 0, 1);
        return (10 * Math.Pow(t, 3)) - (15 * Math.Pow(t, 4)) + (6 * Math.Pow(t, 5));
    }

    private static Reach ReachAlong(Func<double, Vec3> positionAt, ReachSettings settings = null)
    {
        Vec3[] points = [.. Enumerable.Range(0, 5000).Select(index => positionAt(index / RateHz))];
        return Reach.FirstIn(new PointPath(points, RateHz, cutoffHz: 0), settings ?? new ReachSettings());
    }
}
