using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Measures;
using Biomech.Numerics;

namespace Biomech.Kinematics.Steps;

/// <summary>Records the measures of a whole movement, from its onset to its offset.</summary>
internal static class MovementOutcomes
{
    public static void AddDuration(this TrialRecorder trial)
    {
        var movement = trial.Movement;
        trial.Add(MovementMeasures.Duration, Targets.Movement, movement.DurationS, movement.FlagsOf(movement.Task.CropAngle));
    }

    public static void AddExtremes(this TrialRecorder trial, string angle, AngleDetrending detrending)
    {
        var movement = trial.Movement;
        var extremes = AngleExtremes.Of(movement[angle], movement.RateHz, detrending);
        trial.Add(MovementMeasures.RangeOfMotion, angle, extremes.RangeDeg);
        trial.AddCurve(NormalisedCurves.Angle, angle, movement[angle], movement.FlagsOf(angle));
        if (extremes.Detrended is { } detrended)
        {
            trial.Add(MovementMeasures.StartAngle, angle, detrended.StartDeg);
            trial.Add(MovementMeasures.DriftRemoved, angle, detrended.DriftDeg);
            trial.AddCurve(NormalisedCurves.DetrendedAngle, angle, detrended.ValuesDeg, movement.FlagsOf(angle));
            trial.Summary.Detrended = true;
            trial.Describe("Before peaks were taken, a line was subtracted so that each movement ended at the angle "
                + "at which it began (Getrouw).");
        }

        trial.Add(MovementMeasures.PeakAngle, angle, Math.Abs(extremes.PeakDeg));
        trial.Add(MovementMeasures.PeakAngleSigned, angle, extremes.PeakDeg);
        trial.Add(MovementMeasures.PeakAngleTime, angle, extremes.PeakTimeS);
    }

    public static void AddMainAngleSmoothness(this TrialRecorder trial)
    {
        var movement = trial.Movement;
        if (movement.HasMainAngle)
        {
            var velocity = Differences.Central(movement.MainAngleDeg, movement.RateHz);
            trial.AddSmoothness(movement.Task.MainAngle, Array.ConvertAll(velocity, Math.Abs));
        }
    }

    public static void AddHandPath(this TrialRecorder trial)
    {
        if (HandPath.Of(trial.Movement) is { } path)
        {
            trial.Add(MovementMeasures.HandPathLength, HandPath.Point, path.LengthM);
            trial.Add(MovementMeasures.HandPeakSpeed, HandPath.Point, path.PeakSpeedMPerS);
            trial.AddSmoothness(HandPath.Point, path.SpeedMPerS);
        }
    }

    public static void AddTrunkCompensation(this TrialRecorder trial)
    {
        var flags = trial.Movement.FlagsOf(TrunkCompensation.TrunkAngles);
        foreach (var compensation in TrunkCompensation.Of(trial.Movement))
        {
            trial.Add(MovementMeasures.TrunkCompensation, compensation.Direction, compensation.LargestDeg, flags);
            if (trial.Movement.Task.Events == MovementEvents.Grasp)
            {
                trial.AddCurve(MovementMeasures.TrunkCompensation, compensation.Direction, compensation.CurveDeg, flags);
            }
        }
    }

    public static void AddCoordination(this TrialRecorder trial, CouplingSettings settings)
    {
        if (Coordination.Of(trial.Movement, settings) is not { } coordination)
        {
            return;
        }

        var flags = trial.Movement.FlagsOf(coordination.Coupling.Proximal, coordination.Coupling.Distal);
        foreach (var (phase, sharePercent) in CouplingAngle.Phases.Zip(coordination.PhaseSharesPercent))
        {
            trial.Add(MovementMeasures.PhaseShare, phase, sharePercent, flags);
        }

        trial.Add(MovementMeasures.PhaseTransitions, Targets.Coupling, coordination.Transitions, flags);
        trial.Add(MovementMeasures.UndefinedSteps, Targets.Coupling, coordination.UndefinedSteps, flags);
        trial.Summary.Coupling = coordination.Coupling;
        trial.CouplingAnglesDeg = coordination.AnglesDeg;
        trial.Describe("Coordination was classed by the coupling angle over 100 steps (Rozevink et al. 2023), "
            + $"with a least step of {settings.MinStepDeg}° and a least run of {settings.MinRunSteps}.");
    }

    private static void AddSmoothness(this TrialRecorder trial, string target, double[] speed)
    {
        if (trial.Movement.DurationS > Smoothness.MaxDurationS)
        {
            return;
        }

        var smoothness = Smoothness.OfMovingPart(speed, trial.Movement.RateHz);
        trial.Add(MovementMeasures.Sparc, target, smoothness.SpectralArcLength);
        trial.Add(MovementMeasures.LogDimensionlessJerk, target, smoothness.LogJerk);
        trial.Describe("Smoothness is the spectral arc length and log dimensionless jerk of the speed, from its first to its last "
            + "passing of 5% of its peak (Balasubramanian et al. 2015).");
    }
}
