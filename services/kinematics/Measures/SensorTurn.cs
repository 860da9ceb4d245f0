using Biomech.Numerics;

namespace Biomech.Kinematics.Measures;

/// <summary>What the angular speed of one sensor tells of a movement. It needs no calibration, since speed has no direction.</summary>
/// <param name="Run">From onset to offset, within the trial.</param>
/// <param name="IsBounded">False when an end that nobody marked is the trial's edge.</param>
internal sealed record SensorTurn(IndexRun Run, double PeakDegS, bool IsBounded)
{
    // Our own limit: an arm that is held still sways more slowly.
    private const double SlowestMovementDegS = 5;

    /// <summary>From the first to the last passing of 5% of the peak, or from a marked end. Null when the sensor does not move.</summary>
    /// <param name="speedDegS">From the marked onset to the marked offset, or else over the whole trial.</param>
    public static SensorTurn? Of(double[] speedDegS, bool isOnsetMarked, bool isOffsetMarked)
    {
        var peakDegS = speedDegS.Where(double.IsFinite).DefaultIfEmpty().Max();
        if (peakDegS < SlowestMovementDegS || MovementMoments.FasterThanRest(speedDegS, peakDegS) is not { } moving)
        {
            return null;
        }

        var run = new IndexRun(isOnsetMarked ? 0 : moving.Start, isOffsetMarked ? speedDegS.Length : moving.End);
        var isBounded = (isOnsetMarked || moving.Start > 0) && (isOffsetMarked || moving.End < speedDegS.Length);
        return new SensorTurn(run, peakDegS, isBounded);
    }
}
