using Biomech.Numerics;

namespace Biomech.Kinematics.Measures;

/// <summary>When each unwanted angle joins in a movement, and the Fugl-Meyer item score that this suggests.</summary>
internal static class ItemScore
{
    // An unwanted movement that has shown by this share of the rise was there from the start.
    private const double StartPercent = 25;

    /// <param name="errors">From the targets, one of which is the main angle's.</param>
    public static void Add(TrialMovement movement, IndexRun hold, IReadOnlyDictionary<string, double> errors, double toleranceDeg)
    {
        var (task, main) = (movement.Task, movement[movement.Task.MainAngle]);
        var unwanted = task.UnwantedAngles.Where(movement.Has).ToList();
        var onsets = unwanted.ConvertAll(angle => AddOnset(movement, angle, hold, toleranceDeg));
        List<double> judged = unwanted.Count > 0 ? [errors[task.MainAngle]] : [.. errors.Values];
        var score = !main.All(double.IsFinite) ? double.NaN
            : main.Max() - main[0] <= toleranceDeg ? 0
            : onsets.Concat(judged).Any(double.IsNaN) || unwanted.Count < task.UnwantedAngles.Count ? double.NaN
            : onsets.Any(percent => percent < StartPercent) ? 0
            : onsets.Any(double.IsFinite) || judged.Any(error => Math.Abs(error) > toleranceDeg) ? 1
            : 2;
        movement.Add("suggested_score", "movement", "points", score, movement.FlagsOf(unwanted.Append(task.MainAngle)));
        movement.Output.Describe($"Item scores are unvalidated suggestions, from the angles' targets with a tolerance of {toleranceDeg}°.");
    }

    /// <returns>In percent of the main angle's rise. Infinite when the angle stays within the tolerance until the hold ends.</returns>
    private static double AddOnset(TrialMovement movement, string angle, IndexRun hold, double toleranceDeg)
    {
        var (values, main) = (movement[angle], movement[movement.Task.MainAngle]);
        var crossing = Array.FindIndex(values, 0, hold.End, value => Math.Abs(value - values[0]) > toleranceDeg);
        var percent = double.NaN;
        if (crossing >= 0 && (MovementMoments.Reaches(main, 0.05), MovementMoments.Reaches(main, 0.95)) is ({ } rise, { } risen)
            && risen > rise)
        {
            // It started where it last lay within a fifth of the tolerance.
            var onset = Array.FindLastIndex(values, crossing, value => Math.Abs(value - values[0]) <= toleranceDeg / 5);
            percent = Math.Max(0, 100.0 * (onset - rise) / (risen - rise));
        }

        var isSteady = crossing < 0 && hold.Length > 0 && values.All(double.IsFinite);
        var flags = movement.FlagsOf(angle, movement.Task.MainAngle);
        movement.Add("unwanted_onset", angle, "%", percent, isSteady ? flags.Append("never_moved") : flags);
        return isSteady ? double.PositiveInfinity : percent;
    }
}
