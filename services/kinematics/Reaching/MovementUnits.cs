using Biomech.Contracts.V1;

namespace Biomech.Kinematics.Reaching;

internal static class MovementUnits
{
    /// <summary>
    /// The rises from a minimum of the speed to the next maximum that are high enough (Frykberg et al. 2021). Of two peaks that
    /// are too close, the first counts. The first sample may be a minimum, but a rise that is unfinished at the last is no unit.
    /// </summary>
    public static int Count(ReadOnlySpan<double> speedMPerS, double rateHz, ReachSettings settings)
    {
        var count = 0;
        var minimumMPerS = speedMPerS[0];
        var lastPeak = double.NegativeInfinity;
        for (var index = 1; index < speedMPerS.Length - 1; index++)
        {
            var speed = speedMPerS[index];
            if (speed < speedMPerS[index - 1])
            {
                minimumMPerS = speed;
            }
            else if (speed > speedMPerS[index + 1]
                && speed - minimumMPerS > settings.UnitRiseMmS * PointPath.Millimetre
                && (index - lastPeak) / rateHz >= settings.UnitIntervalS)
            {
                count++;
                lastPeak = index;
            }
        }

        return count;
    }
}
