using System.Numerics.Tensors;
using Biomech.Contracts.V1;
using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Geometry;
using Biomech.Numerics;

namespace Biomech.Kinematics.Measures;

/// <summary>The measures of a whole movement. One missing sample leaves them empty, since the extreme may lie in the gap.</summary>
internal static class CurveMeasures
{
    private const int Points = 101;

    // Smoothness describes one movement; beyond this, a trial holds many.
    private const double LongestMovementS = 30;

    public static void AddRangeAndPeak(TrialMovement movement, string angle, AngleDetrending detrending)
    {
        var values = movement[angle];
        movement.AddDegrees("range_of_motion", angle, TensorPrimitives.Max<double>(values) - TensorPrimitives.Min<double>(values));
        AddCurve(movement, "angle", angle, values);
        if (detrending is AngleDetrending.ZeroEnds or AngleDetrending.KeepStart)
        {
            var (start, drift, steps) = (values[0], values[^1] - values[0], values.Length - 1);
            movement.AddDegrees("start_angle", angle, start);
            movement.AddDegrees("drift_removed", angle, drift);
            values = [.. values.Select(
                (value, index) => value - (detrending == AngleDetrending.ZeroEnds ? start : 0) - (drift * index / steps))];
            AddCurve(movement, "detrended_angle", angle, values);
            movement.Summary.Detrended = true;
            movement.Output.Describe(
                "Before peaks were taken, a line was subtracted so that each movement ended at the angle at which it began (Getrouw).");
        }

        var peak = TensorPrimitives.IndexOfMaxMagnitude<double>(values);
        movement.AddDegrees("peak_angle", angle, Math.Abs(values[peak]));
        movement.AddDegrees("peak_angle_signed", angle, values[peak]);
        movement.Add("peak_angle_time", angle, "s", double.IsNaN(values[peak]) ? double.NaN : peak / movement.RateHz,
            movement.FlagsOf(angle));
    }

    /// <returns>The coupling angle of each step, or null when it does not apply.</returns>
    public static double[]? AddCoupling(TrialMovement movement, CouplingSettings settings)
    {
        var (proximal, distal) = (movement.Task.HasCouplingProximal ? movement.Task.CouplingProximal : settings.Proximal, settings.Distal);
        if (!settings.Enabled || !movement.Has(proximal) || !movement.Has(distal))
        {
            return null;
        }

        var (x, y) = (Resampling.ToPoints(movement[proximal], Points), Resampling.ToPoints(movement[distal], Points));
        var angles = CouplingAngle.Of(x, y, settings.MinStepDeg);
        var phases = Array.ConvertAll(angles, CouplingAngle.PhaseOf);
        var (defined, isWhole) = (phases.Count(phase => phase != CouplingAngle.Undefined), x.Concat(y).All(double.IsFinite));
        void Add(string measure, string target, string unit, double value) =>
            movement.Add(measure, target, unit, isWhole ? value : double.NaN, movement.FlagsOf(proximal, distal));

        foreach (var (phase, name) in CouplingAngle.Phases.Index())
        {
            Add("phase_share", name, "%", 100.0 * phases.Count(one => one == phase) / defined);
        }

        Add("phase_transitions", "coupling", "count", defined > 0 ? CouplingAngle.Transitions(phases, settings.MinRunSteps) : double.NaN);
        Add("undefined_steps", "coupling", "count", phases.Length - defined);
        movement.Summary.Coupling =
            new JointCoupling { Proximal = proximal, Distal = distal, ProximalDeg = { x }, DistalDeg = { y }, Phases = { phases } };
        movement.Output.Describe(
            $"Coordination was classed by the coupling angle over 100 steps (Rozevink et al. 2023), with a least step of "
            + $"{settings.MinStepDeg}° and a least run of {settings.MinRunSteps}.");
        return angles;
    }

    public static void AddSmoothnessAndPath(TrialMovement movement)
    {
        if (movement.Summary.MainAngle is { Length: > 0 } main)
        {
            AddSmoothness(movement, main, Array.ConvertAll(Differences.Central(movement[main], movement.RateHz), Math.Abs));
        }

        if (!movement.Has("hand_up"))
        {
            return;
        }

        double[][] path = [movement["hand_forward"], movement["hand_outward"], movement["hand_up"]];
        var speed = Array.ConvertAll(Vec3.Zip([.. path.Select(axis => Differences.Central(axis, movement.RateHz))]),
            velocity => velocity.Length);
        var points = Vec3.Zip(path);
        movement.Add("hand_path_length", "hand", "m", points.Zip(points.Skip(1), (from, to) => (to - from).Length).Sum(),
            movement.FlagsOf("hand"));
        movement.Add("hand_peak_speed", "hand", "m/s", TensorPrimitives.Max<double>(speed), movement.FlagsOf("hand"));
        AddSmoothness(movement, "hand", speed);
    }

    public static void AddTrunkCompensation(TrialMovement movement)
    {
        string[] angles = ["trunk_flexion", "trunk_lateral_flexion", "trunk_rotation"];
        if (!angles.All(movement.Has))
        {
            return;
        }

        var trunk = Array.ConvertAll(
            Vec3.Zip([.. angles.Select(angle => movement[angle])]), one => JointAngles.TrunkOf(one.X, one.Y, one.Z));
        var moved = Array.ConvertAll(trunk, now => TrunkCompensation.Of(trunk[0], now));
        void Add(string target, IEnumerable<double> values)
        {
            movement.Add("trunk_compensation", target, "deg", values.Select(Math.Abs).Aggregate(Math.Max), movement.FlagsOf(angles));
            if (movement.Task.Events == MovementEvents.Grasp)
            {
                AddCurve(movement, "trunk_compensation", target, [.. values], angles);
            }
        }

        Add("frontal", moved.Select(one => one.Frontal));
        Add("lateral", moved.Select(one => one.Lateral));
        Add("rotational", moved.Select(one => one.Rotational));
    }

    private static void AddCurve(TrialMovement movement, string measure, string target, double[] values, string[]? sources = null) =>
        movement.Output.Curves.Add(new Curve
        {
            Key = movement.Trial.KeyOf(measure, target, "deg"),
            Values = { Resampling.ToPoints(values, Points) },
            Flags = { movement.FlagsOf(sources ?? [target]).Distinct() },
        });

    private static void AddSmoothness(TrialMovement movement, string target, double[] speed)
    {
        if (movement.DurationS > LongestMovementS)
        {
            return;
        }

        // Rest before and after a movement is no part of it, and would count against it.
        var level = 0.05 * TensorPrimitives.Max<double>(speed);
        var moving = level > 0
            ? speed[Array.FindIndex(speed, one => one > level)..(Array.FindLastIndex(speed, one => one > level) + 1)]
            : null;
        movement.Add("sparc", target, "", moving is null ? double.NaN : Smoothness.Sparc(moving, movement.RateHz),
            movement.FlagsOf(target));
        movement.Add(
            "log_dimensionless_jerk", target, "", moving is null ? double.NaN : Smoothness.LogDimensionlessJerk(moving, movement.RateHz),
            movement.FlagsOf(target));
        movement.Output.Describe(
            "Smoothness is the spectral arc length and log dimensionless jerk of the speed, from its first to its last "
            + "passing of 5% of its peak (Balasubramanian et al. 2015).");
    }
}
