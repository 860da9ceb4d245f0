namespace Biomech.Kinematics.Measures;

/// <summary>When an angle that should stay still joins in a movement.</summary>
/// <param name="Percent">Of the main angle's rise time. NaN when it stays still, or when that cannot be told.</param>
/// <param name="StaysStill">Within the tolerance, until the hold ends.</param>
internal sealed record UnwantedOnset(string Angle, double Percent, bool StaysStill);

/// <summary>The Fugl-Meyer item score that a held posture suggests. Its limits are our own, and are not validated.</summary>
/// <param name="Points">0, 1 or 2, or NaN when an angle that it needs is missing.</param>
internal sealed record ItemScore(double Points, IReadOnlyList<UnwantedOnset> Onsets)
{
    private const double CannotPerform = 0;
    private const double PerformsPartly = 1;
    private const double PerformsFully = 2;

    // An unwanted movement that has shown by this share of the rise was there from the start.
    private const double EarlyOnsetPercent = 25;

    // The rise time runs between these shares of the main angle's rise.
    private const double RiseStartShare = 0.05;
    private const double RiseEndShare = 0.95;

    // An unwanted movement started where the angle last lay within this part of the tolerance.
    private const double ToleranceParts = 5;

    /// <summary>Null when the main angle has no target.</summary>
    public static ItemScore? Of(Hold hold, IReadOnlyList<HeldAngle> heldAngles, double toleranceDeg)
    {
        var movement = hold.Movement;
        var withTargets = heldAngles.Where(held => held.TargetErrorDeg is not null).ToList();
        if (withTargets.Find(held => held.Angle == movement.Task.MainAngle) is not { } main)
        {
            return null;
        }

        var onsets = movement.Task.UnwantedAngles
            .Where(movement.Has)
            .Select(angle => OnsetOf(angle, hold, toleranceDeg))
            .ToList();

        // Where unwanted angles are judged by their onsets, only the main angle is judged by its target.
        var judged = onsets.Count > 0 ? [main] : withTargets;
        var errorsDeg = judged.ConvertAll(held => held.TargetErrorDeg.GetValueOrDefault());
        return new(PointsFor(movement, onsets, errorsDeg, toleranceDeg), onsets);
    }

    private static double PointsFor(TrialMovement movement, List<UnwantedOnset> onsets, List<double> errorsDeg, double toleranceDeg)
    {
        var mainDeg = movement.MainAngleDeg;
        if (!mainDeg.All(double.IsFinite))
        {
            return double.NaN;
        }

        if (mainDeg.Max() - mainDeg[0] <= toleranceDeg)
        {
            return CannotPerform;
        }

        var onsetsPercent = onsets.Where(onset => !onset.StaysStill).Select(onset => onset.Percent).ToList();
        var lacksAnAngle = onsets.Count < movement.Task.UnwantedAngles.Count;
        if (lacksAnAngle || onsetsPercent.Concat(errorsDeg).Any(double.IsNaN))
        {
            return double.NaN;
        }

        if (onsetsPercent.Any(percent => percent < EarlyOnsetPercent))
        {
            return CannotPerform;
        }

        var missesTarget = errorsDeg.Any(errorDeg => Math.Abs(errorDeg) > toleranceDeg);
        return onsetsPercent.Count > 0 || missesTarget ? PerformsPartly : PerformsFully;
    }

    private static UnwantedOnset OnsetOf(string angle, Hold hold, double toleranceDeg)
    {
        var angleDeg = hold.Movement[angle];
        double ChangeOf(double valueDeg) => Math.Abs(valueDeg - angleDeg[0]);
        var crossing = Array.FindIndex(angleDeg, 0, hold.Run.End, value => ChangeOf(value) > toleranceDeg);
        if (crossing < 0)
        {
            return new(angle, double.NaN, StaysStill: hold.IsFound && angleDeg.All(double.IsFinite));
        }

        var mainDeg = hold.Movement.MainAngleDeg;
        if (MovementMoments.Reaches(mainDeg, RiseStartShare) is not { } riseStart
            || MovementMoments.Reaches(mainDeg, RiseEndShare) is not { } riseEnd
            || riseEnd <= riseStart)
        {
            return new(angle, double.NaN, StaysStill: false);
        }

        var onset = Array.FindLastIndex(angleDeg, crossing, value => ChangeOf(value) <= toleranceDeg / ToleranceParts);
        var percent = 100.0 * (onset - riseStart) / (riseEnd - riseStart);
        return new(angle, Math.Max(0, percent), StaysStill: false);
    }
}
