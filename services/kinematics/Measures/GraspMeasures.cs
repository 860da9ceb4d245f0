using Biomech.Numerics;

namespace Biomech.Kinematics.Measures;

/// <summary>The angles as an object is grasped and placed. Marks win over fingertip force, and that over the angles themselves.</summary>
internal static class GraspMeasures
{
    private static readonly string[] Fingers = ["index_flexion", "middle_flexion"];

    public static void Add(TrialMovement movement, IReadOnlyList<string> angles)
    {
        var grip = movement.Recorded.Force is { } force ? MovementMoments.Grip(force[movement.Run.Range], movement.RateHz) : null;
        var rule = grip is null ? "angles" : "force";
        var placing = movement.Settle("placing", grip?.Placing ?? PeakElevation(movement), rule);
        var grasp = movement.Settle("grasp", grip?.Grasp ?? Closing(movement, placing), rule);
        foreach (var (moment, index) in new[] { ("grasp", grasp), ("placing", placing) })
        {
            var isMarked = movement.Trial.MarksS.ContainsKey(moment);
            movement.Output.Describe(isMarked ? "Grasp and placing were marked in the events table."
                : grip is not null ? "Grasp and placing were set where the summed fingertip force passed 10% of its peak."
                : "Placing was set at the peak of arm elevation, and the grasp where the fingers had closed 90% of the way before it.");

            // The two rules find different moments, so a trial that the gauges missed is not like its neighbours.
            string[] flags = !isMarked && grip is null && movement.Recorded.Force is not null ? ["grip_not_found"] : [];
            var run = index is { } at ? new IndexRun(at, at + 1) : default;
            foreach (var angle in angles)
            {
                movement.AddAt($"angle_at_{moment}", angle, run.Length > 0 ? movement[angle][run.Start] : double.NaN, run, flags);
            }
        }
    }

    private static int? PeakElevation(TrialMovement movement) =>
        movement.Has("shoulder_elevation") ? MovementMoments.Peak(movement["shoulder_elevation"]) : null;

    private static int? Closing(TrialMovement movement, int? placing)
    {
        var curves = Fingers.Where(movement.Has).Select(name => movement[name]).Where(curve => curve.All(double.IsFinite)).ToList();
        return curves.Count == 0 || placing is null
            ? null
            : MovementMoments.Closing([.. curves[0].Select((_, index) => curves.Average(curve => curve[index]))], placing.Value);
    }
}
