using Biomech.Contracts.V1;
using Biomech.Numerics;
using MathNet.Numerics.Statistics;

namespace Biomech.Kinematics.Measures;

/// <summary>A task's mean curves over its repetitions, and Urra's eleven indices of them.</summary>
internal static class MeanMeasures
{
    private static readonly Range Central = 5..95;

    /// <param name="repetitions">Of one task that has a main angle, with the same labels.</param>
    /// <returns>Null when every repetition has a gap.</returns>
    public static MeanMovement? Add(IReadOnlyList<TrialMovement> repetitions, MeanCurveSettings settings, StepOutput output)
    {
        var (first, main) = (repetitions[0], repetitions[0].Task.MainAngle);
        var whole = repetitions.Where(one => one[main].All(double.IsFinite)).ToList();
        var flags = whole.SelectMany(one => one.FlagsOf(main)).Concat(whole.Count < repetitions.Count ? ["repetitions_left_out"] : [])
            .Distinct().ToList();
        OutcomeKey Key(string measure, string target, string unit) =>
            new() { Task = first.Trial.Task, Labels = { first.Trial.Labels }, Measure = measure, Target = target, Unit = unit };
        void AddIndex(string measure, string unit, double value, string? target = null) =>
            output.AddOutcome(Key(measure, target ?? main, unit), value, flags);
        void AddCurve(string measure, string target, string unit, double[] values) =>
            output.Curves.Add(new Curve { Key = Key(measure, target, unit), Values = { values }, Flags = { flags } });

        var durationS = whole.Select(one => one.DurationS).Mean();
        AddIndex("mean_duration", "s", durationS, "movement");
        if (whole.Count == 0)
        {
            return null;
        }

        var cycles = whole.ConvertAll(one => Cycles.Resample(one[main], settings.Resampling));
        var angle = AtEachPoint(cycles, Statistics.Mean);
        var velocity = Differences.Central(angle, 1);
        var acceleration = Differences.Central(velocity, 1);
        var (onward, speeding) = (Along(angle, velocity), Along(angle, acceleration));
        var pointsPerS = (Cycles.Points - 1) / durationS;
        AddIndex("repetition_sd", "deg", AtEachPoint(cycles, Statistics.StandardDeviation).Average());
        AddIndex("max_angle", "deg", angle.Max());
        AddIndex("angle_range", "deg", angle[Central].Max() - angle[Central].Min());
        AddIndex("peak_velocity", "deg/%", onward.Max());
        AddIndex("peak_velocity_per_s", "deg/s", onward.Max() * pointsPerS);
        AddIndex("mean_velocity", "deg/%", Math.Abs(velocity.Average()));
        AddIndex("mean_velocity_per_s", "deg/s", Math.Abs(velocity.Average()) * pointsPerS);
        AddIndex("peak_acceleration", "deg/%2", speeding.Max());
        AddIndex("velocity_peaks", "count", Cycles.CountPeaks(onward, settings.PeakProminence));
        AddIndex("acceleration_peaks", "count", Cycles.CountPeaks(speeding, settings.PeakProminence));
        AddCurve("mean_angle", main, "deg", angle);
        AddCurve("mean_velocity", main, "deg/%", velocity);
        AddCurve("mean_acceleration", main, "deg/%2", acceleration);

        // The mean hides sub-movements that fall at different times.
        foreach (var (one, cycle) in whole.Zip(cycles))
        {
            var peaks = Cycles.CountPeaks(Along(cycle, Differences.Central(cycle, 1)), settings.PeakProminence);
            one.Add("repetition_velocity_peaks", main, "count", peaks, one.FlagsOf(main));
        }

        var mean = new MeanMovement
        {
            Task = first.Trial.Task,
            MainAngle = main,
            Angle = { angle },
            Velocity = { velocity },
            Acceleration = { acceleration },
            Flags = { flags },
            Labels = { first.Trial.Labels },
        };
        var helper = first.Task.CompensatoryAngle.TrimStart('-');
        if (first.Has(helper) && whole.FindAll(one => one[helper].All(double.IsFinite)) is { Count: > 0 } helped)
        {
            var sign = first.Task.CompensatoryAngle.StartsWith('-') ? -1 : 1;
            var compensation =
                AtEachPoint(helped.ConvertAll(one => Cycles.Resample(one[helper], settings.Resampling)), values => sign * values.Mean());
            flags = [.. flags.Union(helped.SelectMany(one => one.FlagsOf(helper)))];
            AddIndex("max_compensation", "deg", compensation.Max(), "compensation");
            AddIndex("compensation_range", "deg", compensation[Central].Max() - compensation[Central].Min(), "compensation");
            AddCurve("mean_compensation", "compensation", "deg", compensation);
            mean.Compensation.Add(compensation);
        }

        first.Output.Describe(
            "Repetitions were resampled to 100 points and averaged; ranges and peaks of the means are those of the central 90% (Urra).");
        return mean;
    }

    private static double[] AtEachPoint(List<double[]> cycles, Func<IEnumerable<double>, double> summary) =>
        [.. Enumerable.Range(0, Cycles.Points).Select(point => summary(cycles.Select(cycle => cycle[point])))];

    /// <summary>The central part of a derivative, positive in the direction of the movement.</summary>
    private static double[] Along(double[] angle, double[] derivative) =>
        Array.ConvertAll(derivative[Central], value => angle[^1] < angle[0] ? -value : value);
}
