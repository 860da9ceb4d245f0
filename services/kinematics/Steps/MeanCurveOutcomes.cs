using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Measures;
using MathNet.Numerics.Statistics;

namespace Biomech.Kinematics.Steps;

/// <summary>Records a task's mean curves over its repetitions, and Urra's indices of them.</summary>
internal sealed class MeanCurveOutcomes(MeanCurveSettings settings, StepOutput output)
{
    /// <param name="repetitions">Of one task that has a main angle, with the same labels.</param>
    /// <returns>Null when every repetition has a gap.</returns>
    public MeanMovement? Add(List<TrialMovement> repetitions)
    {
        var trial = repetitions[0].Trial;
        var mainAngle = repetitions[0].Task.MainAngle;
        var complete = repetitions.FindAll(repetition => repetition.IsComplete(mainAngle));
        var flags = complete.SelectMany(repetition => repetition.FlagsOf(mainAngle)).Distinct().ToList();
        if (complete.Count < repetitions.Count)
        {
            flags.Add(TrialFlags.RepetitionsLeftOut);
        }

        var durationS = complete.Select(repetition => repetition.DurationS).Mean();
        output.AddOutcome(MovementMeasures.MeanDuration, trial.PlaceOfSet(Targets.Movement), durationS, flags);
        if (complete.Count == 0)
        {
            return null;
        }

        var cycles = CyclesOf(complete, mainAngle);
        var curve = AveragedCycle.Of(cycles);
        AddMainAngle(curve, durationS, trial.PlaceOfSet(mainAngle), flags);
        foreach (var (repetition, cycle) in complete.Zip(cycles))
        {
            var place = repetition.Trial.PlaceOf(mainAngle);
            var peaks = AveragedCycle.VelocityPeaksOf(cycle, settings.PeakProminence);
            output.AddOutcome(MovementMeasures.RepetitionVelocityPeaks, place, peaks, repetition.FlagsOf(mainAngle));
        }

        var compensationDeg = AddCompensation(complete, flags);
        output.Describe("Repetitions were resampled to 100 points and averaged; "
            + "ranges and peaks of the means are those of the central 90% (Urra).");
        return new MeanMovement
        {
            Task = trial.Task,
            MainAngle = mainAngle,
            Angle = { curve.AngleDeg },
            Velocity = { curve.Velocity },
            Acceleration = { curve.Acceleration },
            Compensation = { compensationDeg },
            Flags = { flags },
            Labels = { trial.Labels },
        };
    }

    private void AddMainAngle(AveragedCycle curve, double durationS, OutcomeKey place, List<string> flags)
    {
        void AddIndex(Measure measure, double value) => output.AddOutcome(measure, place, value, flags);

        var pointsPerS = (Cycles.Points - 1) / durationS;
        AddIndex(MovementMeasures.RepetitionSd, curve.RepetitionSdDeg);
        AddIndex(MovementMeasures.MaxAngle, curve.MaxDeg);
        AddIndex(MovementMeasures.AngleRange, curve.CentralRangeDeg);
        AddIndex(MovementMeasures.PeakVelocity, curve.PeakVelocity);
        AddIndex(MovementMeasures.PeakVelocityPerS, curve.PeakVelocity * pointsPerS);
        AddIndex(MovementMeasures.MeanVelocity, curve.MeanVelocity);
        AddIndex(MovementMeasures.MeanVelocityPerS, curve.MeanVelocity * pointsPerS);
        AddIndex(MovementMeasures.PeakAcceleration, curve.PeakAcceleration);
        AddIndex(MovementMeasures.VelocityPeaks, curve.VelocityPeaks(settings.PeakProminence));
        AddIndex(MovementMeasures.AccelerationPeaks, curve.AccelerationPeaks(settings.PeakProminence));
        output.AddCurve(NormalisedCurves.MeanAngle, place, curve.AngleDeg, flags);
        output.AddCurve(MovementMeasures.MeanVelocity, place, curve.Velocity, flags);
        output.AddCurve(NormalisedCurves.MeanAcceleration, place, curve.Acceleration, flags);
    }

    /// <returns>The mean curve of the task's compensatory angle. Empty when no repetition has all of it.</returns>
    private double[] AddCompensation(List<TrialMovement> repetitions, List<string> mainAngleFlags)
    {
        var (angle, sign) = SignedAngle.Parse(repetitions[0].Task.CompensatoryAngle);
        var complete = repetitions.FindAll(repetition => repetition.IsComplete(angle));
        if (complete.Count == 0)
        {
            return [];
        }

        var curve = AveragedCycle.Of(CyclesOf(complete, angle), sign);
        var place = repetitions[0].Trial.PlaceOfSet(Targets.Compensation);
        var flags = mainAngleFlags.Union(complete.SelectMany(repetition => repetition.FlagsOf(angle))).ToList();
        output.AddOutcome(MovementMeasures.MaxCompensation, place, curve.MaxDeg, flags);
        output.AddOutcome(MovementMeasures.CompensationRange, place, curve.CentralRangeDeg, flags);
        output.AddCurve(NormalisedCurves.MeanCompensation, place, curve.AngleDeg, flags);
        return curve.AngleDeg;
    }

    private List<double[]> CyclesOf(List<TrialMovement> repetitions, string angle) =>
        repetitions.ConvertAll(repetition => Cycles.Resample(repetition[angle], settings.Resampling));
}
