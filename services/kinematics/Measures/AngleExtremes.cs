using System.Numerics.Tensors;
using Biomech.Contracts.V1;

namespace Biomech.Kinematics.Measures;

/// <summary>An angle less the straight line that makes it end where it began (Getrouw).</summary>
internal sealed record DetrendedAngle(double StartDeg, double DriftDeg, double[] ValuesDeg)
{
    /// <summary>Null when detrending is off.</summary>
    public static DetrendedAngle? Of(double[] angleDeg, AngleDetrending detrending)
    {
        if (detrending is not (AngleDetrending.ZeroEnds or AngleDetrending.KeepStart))
        {
            return null;
        }

        var startDeg = angleDeg[0];
        var driftDeg = angleDeg[^1] - startDeg;
        var offsetDeg = detrending == AngleDetrending.ZeroEnds ? startDeg : 0;
        var steps = angleDeg.Length - 1;
        var valuesDeg = angleDeg.Select((value, index) => value - offsetDeg - (driftDeg * index / steps));
        return new(startDeg, driftDeg, [.. valuesDeg]);
    }
}

/// <summary>The range and peak of one movement. One missing sample makes them NaN, since the extreme may lie in the gap.</summary>
/// <param name="PeakDeg">The value furthest from zero after any detrending, with its sign.</param>
/// <param name="PeakTimeS">Counted from the onset.</param>
internal sealed record AngleExtremes(double RangeDeg, double PeakDeg, double PeakTimeS, DetrendedAngle? Detrended)
{
    public static AngleExtremes Of(double[] angleDeg, double rateHz, AngleDetrending detrending)
    {
        var rangeDeg = TensorPrimitives.Max<double>(angleDeg) - TensorPrimitives.Min<double>(angleDeg);
        var detrended = DetrendedAngle.Of(angleDeg, detrending);
        var searched = detrended?.ValuesDeg ?? angleDeg;
        var peak = TensorPrimitives.IndexOfMaxMagnitude<double>(searched);
        var peakTimeS = double.IsNaN(searched[peak]) ? double.NaN : peak / rateHz;
        return new(rangeDeg, searched[peak], peakTimeS, detrended);
    }
}
