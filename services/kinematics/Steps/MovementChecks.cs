using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Measures;

namespace Biomech.Kinematics.Steps;

/// <summary>Says which trials could not be measured as their task asks.</summary>
internal static class MovementChecks
{
    private const string TrialsTopic = "Trials";
    private const string AnglesTopic = "Angles";

    public static void CheckLengths(List<TrialMovement> movements, StepOutput output)
    {
        foreach (var movement in movements.Where(movement => !movement.IsMeasurable))
        {
            output.AddCheck(TrialsTopic, Verdict.Doubtful,
                $"{movement.Trial.Task} {movement.Trial.Repetition} has no angles to measure.",
                "Check that its event lies within the movement signals.");
        }
    }

    /// <summary>Also flags the trials, so it must come before they are measured.</summary>
    public static void CheckDirections(List<TrialMovement> movements, StepOutput output)
    {
        var reversed = movements.FindAll(movement => movement.GoesWrongWay);
        reversed.ForEach(movement => movement.Trial.Flags.Add(TrialFlags.WrongDirection));
        foreach (var task in reversed.GroupBy(movement => movement.Trial.Task))
        {
            output.AddCheck(TrialsTopic, Verdict.Bad,
                $"{task.First().Task.MainAngle} goes the wrong way in {task.Count()} repetition(s) of {task.Key}.",
                "Let each set's event begin at the starting position, and check the recording's side.");
        }
    }

    public static void CheckAngleNames(List<TrialMovement> movements, Signal angles, StepOutput output)
    {
        var lacking = movements.Select(movement => movement.Task)
            .SelectMany(task => task.Angles.Concat([task.MainAngle, task.CropAngle, task.CouplingProximal]))
            .Where(angle => angle != "")
            .Except(angles.Channels)
            .ToList();
        if (lacking.Count > 0)
        {
            output.AddCheck(AnglesTopic, Verdict.Doubtful,
                $"The tasks need {string.Join(", ", lacking)}, but the recording has {string.Join(", ", angles.Channels)}.",
                "Name its signals as the protocol does, or change kinematics.tasks.");
        }
    }

    /// <summary>Reads the outcomes, so it must come after the trials are measured.</summary>
    public static void CheckShoulderForms(StepOutput output)
    {
        var illDefined = output.Outcomes
            .Where(outcome => outcome.Flags.Contains(KinematicsFlags.GimbalLock))
            .Select(outcome => outcome.Key)
            .Where(key => key.Measure == MovementMeasures.RangeOfMotion)
            .Where(key => key.Target == ArmAngles.ShoulderFlexion || key.Target == ArmAngles.ShoulderAbduction);
        foreach (var key in illDefined.DistinctBy(key => key.Task))
        {
            output.AddCheck(AnglesTopic, Verdict.Doubtful,
                $"In {key.Task}, the arm points where its form of {key.Target} is not well defined.",
                $"Choose another in kinematics.shoulder_forms.{key.Task}, or use {ArmAngles.ShoulderElevation}.");
        }
    }
}
