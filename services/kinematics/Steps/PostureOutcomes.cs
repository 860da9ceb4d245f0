using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Measures;
using Biomech.Numerics;

namespace Biomech.Kinematics.Steps;

/// <summary>Records the angles at a trial's hold, or at its grasp and placing.</summary>
internal static class PostureOutcomes
{
    public static void AddPostures(this TrialRecorder trial, List<string> angles, double toleranceDeg)
    {
        if (trial.Movement.Task.Events == MovementEvents.Hold)
        {
            trial.AddHold(angles, toleranceDeg);
        }
        else if (trial.Movement.Task.Events == MovementEvents.Grasp)
        {
            trial.AddGraspAndPlacing(angles);
        }
    }

    private static void AddHold(this TrialRecorder trial, List<string> angles, double toleranceDeg)
    {
        var movement = trial.Movement;
        var hold = Hold.Of(movement);
        trial.AddMoment(hold.Start);
        trial.AddMoment(hold.End);
        if (hold.IsFound)
        {
            trial.Describe(movement.IsMarked(TrialMarks.HoldStart)
                ? "Holds were marked in the events table."
                : "A posture counted as held during the longest run in which the task's main angle was above 90% of its rise.");
        }

        void AddHeld(Measure measure, string angle, double? valueDeg)
        {
            if (valueDeg is { } value)
            {
                trial.Add(measure, angle, value, movement.FlagsWithin(hold.Run, angle));
            }
        }

        var heldAngles = angles.ConvertAll(hold.AngleOf);
        foreach (var held in heldAngles)
        {
            AddHeld(MovementMeasures.HoldAngle, held.Angle, held.MeanDeg);
            AddHeld(MovementMeasures.TargetError, held.Angle, held.TargetErrorDeg);
        }

        var swinging = movement.Task.SwingingAngle;
        if (movement.Has(swinging))
        {
            var (flexion, extension) = hold.Swing();
            AddHeld(MovementMeasures.PeakFlexion, swinging, flexion.PeakDeg);
            AddHeld(MovementMeasures.PeakFlexionError, swinging, flexion.ShortfallDeg);
            AddHeld(MovementMeasures.PeakExtension, swinging, extension.PeakDeg);
            AddHeld(MovementMeasures.PeakExtensionError, swinging, extension.ShortfallDeg);
        }
        else if (ItemScore.Of(hold, heldAngles, toleranceDeg) is { } score)
        {
            trial.AddItemScore(score);
            trial.Describe($"Item scores are unvalidated suggestions, from the angles' targets with a tolerance of {toleranceDeg}°.");
        }
    }

    private static void AddItemScore(this TrialRecorder trial, ItemScore score)
    {
        var mainAngle = trial.Movement.Task.MainAngle;
        foreach (var onset in score.Onsets)
        {
            var flags = trial.Movement.FlagsOf(onset.Angle, mainAngle).ToList();
            if (onset.StaysStill)
            {
                flags.Add(TrialFlags.NeverMoved);
            }

            trial.Add(MovementMeasures.UnwantedOnset, onset.Angle, onset.Percent, flags);
        }

        var judgedAngles = score.Onsets.Select(onset => onset.Angle).Append(mainAngle);
        trial.Add(MovementMeasures.SuggestedScore, Targets.Movement, score.Points, trial.Movement.FlagsOf(judgedAngles));
    }

    private static void AddGraspAndPlacing(this TrialRecorder trial, List<string> angles)
    {
        var moments = GraspAndPlacing.Of(trial.Movement);
        trial.AddMoment(moments.Placing);
        trial.AddMoment(moments.Grasp);
        trial.AddAnglesAt(moments.Grasp, MovementMeasures.AngleAtGrasp, angles, moments.HasGrip);
        trial.AddAnglesAt(moments.Placing, MovementMeasures.AngleAtPlacing, angles, moments.HasGrip);
    }

    private static void AddAnglesAt(this TrialRecorder trial, Moment? moment, Measure measure, List<string> angles, bool hasGrip)
    {
        var movement = trial.Movement;
        var isMarked = moment?.Rule == MomentRule.Mark;
        trial.Describe(GraspMethod(isMarked, hasGrip));

        // The two rules find different moments, so a trial that the gauges missed is not like its neighbours.
        var gaugesMissedIt = !isMarked && !hasGrip && movement.Recorded.Force is not null;
        var sample = moment is null ? default : new IndexRun(moment.Index, moment.Index + 1);
        foreach (var angle in angles)
        {
            var flags = movement.FlagsWithin(sample, angle).ToList();
            if (gaugesMissedIt)
            {
                flags.Add(TrialFlags.GripNotFound);
            }

            trial.Add(measure, angle, moment is null ? double.NaN : movement[angle][moment.Index], flags);
        }
    }

    private static string GraspMethod(bool isMarked, bool hasGrip)
    {
        if (isMarked)
        {
            return "Grasp and placing were marked in the events table.";
        }

        return hasGrip
            ? "Grasp and placing were set where the summed fingertip force passed 10% of its peak."
            : "Placing was set at the peak of arm elevation, and the grasp where the fingers had closed 90% of the way before it.";
    }
}
