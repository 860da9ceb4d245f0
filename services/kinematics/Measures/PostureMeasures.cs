using System.Numerics.Tensors;
using Biomech.Contracts.V1;
using Biomech.Numerics;

namespace Biomech.Kinematics.Measures;

/// <summary>The angles at a movement's moments, and how they stand to the task's targets. Marks win over detection.</summary>
internal sealed class PostureMeasures(TrialMovement movement, IReadOnlyList<string> angles, double toleranceDeg)
{
    // An unwanted movement that has shown by this share of the rise was there from the start.
    private const double StartPercent = 25;

    private MovementTask Task => movement.Task;

    public void AddAll()
    {
        if (Task.Events == MovementEvents.Hold)
        {
            AddHold();
        }
        else if (Task.Events == MovementEvents.Grasp)
        {
            AddGrasp();
        }
    }

    private double[]? Main => movement.Has(Task.MainAngle) ? movement[Task.MainAngle] : null;

    private void AddHold()
    {
        var found = Main is null ? null : MovementMoments.Hold(Main);
        var (first, last) = (movement.Marked("hold_start") ?? found?.Start, movement.Marked("hold_end") ?? found?.End - 1);
        var hold = first <= last ? new IndexRun(first.Value, last.Value + 1) : default;
        if (hold.Length > 0)
        {
            (movement.Summary.MarksS["hold_start"], movement.Summary.MarksS["hold_end"]) =
                (movement.TimeOf(hold.Start), movement.TimeOf(hold.End - 1));
            movement.Describe(movement.Marked("hold_start") is null
                ? "A posture counted as held during the longest run in which the task's main angle was above 90% of its rise."
                : "Holds were marked in the events table.");
        }

        var errors = new Dictionary<string, double>();
        foreach (var angle in angles)
        {
            var mean = hold.Length > 0 ? movement[angle][hold.Range].Average() : double.NaN;
            AddAt("hold_angle", angle, mean, hold);
            if (Task.TargetsDeg.TryGetValue(angle, out var target))
            {
                // Beyond a minimum, in its own direction, there is no error.
                var isMet = Task.AtLeast.Contains(angle) && (mean - target) * Math.CopySign(1, target) > 0;
                AddAt("target_error", angle, errors[angle] = isMet ? 0 : mean - target, hold);
            }
        }

        if (movement.Has(Task.SwingingAngle))
        {
            var swing = hold.Length > 0 ? movement[Task.SwingingAngle][hold.Range] : [double.NaN];
            AddAt("peak_flexion", Task.SwingingAngle, TensorPrimitives.Max<double>(swing), hold);
            AddAt("peak_extension", Task.SwingingAngle, -TensorPrimitives.Min<double>(swing), hold);
        }
        else if (Main is not null && errors.ContainsKey(Task.MainAngle))
        {
            AddScore(Main, hold, errors);
        }
    }

    /// <summary>
    /// When each unwanted angle leaves its start by more than the tolerance, and the Fugl-Meyer item score that this suggests.
    /// </summary>
    private void AddScore(double[] main, IndexRun hold, Dictionary<string, double> errors)
    {
        var (rise, risen) = (MovementMoments.Reaches(main, 0.05), MovementMoments.Reaches(main, 0.95));
        var unwanted = Task.UnwantedAngles.Where(movement.Has).ToList();
        var onsets = new List<double>();
        foreach (var angle in unwanted)
        {
            var values = movement[angle];
            var crossing = Array.FindIndex(values, 0, hold.End, value => Math.Abs(value - values[0]) > toleranceDeg);

            // It started where it last lay within a fifth of the tolerance.
            var onset = crossing < 0
                ? (int?)null
                : Array.FindLastIndex(values, crossing, value => Math.Abs(value - values[0]) <= toleranceDeg / 5);
            var percent = onset is null || rise is null || risen <= rise
                ? double.NaN
                : Math.Max(0, 100.0 * (onset.Value - rise.Value) / (risen!.Value - rise.Value));
            var isSteady = crossing < 0 && hold.Length > 0 && values.All(double.IsFinite);
            movement.Add(
                "unwanted_onset", angle, "%", percent, movement.FlagsOf(angle, Task.MainAngle).Concat(isSteady ? ["never_moved"] : []));
            onsets.Add(isSteady ? double.PositiveInfinity : percent);
        }

        var judged = (unwanted.Count > 0 ? [Task.MainAngle] : errors.Keys.ToList()).ConvertAll(angle => Math.Abs(errors[angle]));
        var score = !main.All(double.IsFinite) ? double.NaN
            : main.Max() - main[0] <= toleranceDeg ? 0
            : onsets.Concat(judged).Any(double.IsNaN) || unwanted.Count < Task.UnwantedAngles.Count ? double.NaN
            : onsets.Any(percent => percent < StartPercent) ? 0
            : onsets.Any(double.IsFinite) || judged.Any(error => error > toleranceDeg) ? 1
            : 2;
        movement.Add("suggested_score", "movement", "points", score, movement.FlagsOf(unwanted.Append(Task.MainAngle)));
        movement.Describe($"Item scores are unvalidated suggestions, from the angles' targets with a tolerance of {toleranceDeg}°.");
    }

    private void AddGrasp()
    {
        var grip = movement.Recorded.Force is { } force ? MovementMoments.Grip(force[movement.Run.Range], movement.RateHz) : null;
        var placing = movement.Marked("placing") ?? grip?.Placing
            ?? (movement.Has("shoulder_elevation") ? MovementMoments.Peak(movement["shoulder_elevation"]) : null);
        var grasp = movement.Marked("grasp") ?? grip?.Grasp
            ?? (placing is { } end && FingerFlexion() is { } fingers ? MovementMoments.Closing(fingers, end) : null);
        movement.Describe(movement.Marked("grasp") is not null ? "Grasp and placing were marked in the events table."
            : grip is not null ? "Grasp and placing were set where the summed fingertip force passed 10% of its peak."
            : "Placing was set at the peak of arm elevation, and the grasp where the fingers had closed 90% of the way before it.");
        foreach (var (moment, index) in new[] { ("grasp", grasp), ("placing", placing) })
        {
            if (index is not null)
            {
                movement.Summary.MarksS[moment] = movement.TimeOf(index.Value);
            }

            foreach (var angle in angles)
            {
                AddAt($"angle_at_{moment}", angle, index is { } at ? movement[angle][at] : double.NaN,
                    index is { } one ? new IndexRun(one, one + 1) : default);
            }
        }
    }

    private double[]? FingerFlexion()
    {
        string[] names = ["index_flexion", "middle_flexion"];
        var fingers = names.Where(movement.Has).Select(name => movement[name]).Where(curve => curve.All(double.IsFinite)).ToList();
        return fingers.Count == 0 ? null : [.. fingers[0].Select((_, index) => fingers.Average(curve => curve[index]))];
    }

    /// <summary>A value that carries only the doubts of its own moment.</summary>
    private void AddAt(string measure, string angle, double value, IndexRun moment)
    {
        var inRecording = new IndexRun(movement.Run.Start + moment.Start, movement.Run.Start + moment.End);
        var flags = moment.Length == 0
            ? movement.FlagsOf(angle, Task.MainAngle).Append("event_not_found")
            : movement.Trial.Flags.Concat(movement.Recorded.FlagsOf(angle, inRecording));
        movement.Add(measure, angle, "deg", value, flags);
    }
}
