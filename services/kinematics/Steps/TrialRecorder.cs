using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Measures;
using Biomech.Numerics;

namespace Biomech.Kinematics.Steps;

/// <summary>Records one trial's outcomes and curves, and gathers what its figures and tables need.</summary>
internal sealed class TrialRecorder(TrialMovement movement, StepOutput output)
{
    public TrialMovement Movement => movement;

    public MeasuredTrial Summary { get; } = new()
    {
        Task = movement.Trial.Task,
        Repetition = movement.Trial.Repetition,
        Labels = { movement.Trial.Labels },
        StartS = movement.Trial.StartS,
        EndS = movement.Trial.EndS,
        MarksS = { [TrialMarks.Onset] = movement.TimeOf(0), [TrialMarks.Offset] = movement.TimeOf(movement.Run.Length - 1) },
        MainAngle = movement.HasMainAngle ? movement.Task.MainAngle : "",
        TargetsDeg = { movement.Task.TargetsDeg },
    };

    public List<Moment> Moments { get; } = [.. movement.CropMoments];

    /// <summary>The coupling angle of each step, where it was measured.</summary>
    public double[]? CouplingAnglesDeg { get; set; }

    /// <summary>Adds a value of a whole movement, with the flags of the angle or point that it is taken from.</summary>
    public void Add(Measure measure, string target, double value) => Add(measure, target, value, movement.FlagsOf(target));

    public void Add(Measure measure, string target, double value, IEnumerable<string> flags) =>
        output.AddOutcome(measure, movement.Trial.PlaceOf(target), value, flags);

    public void AddCurve(Measure measure, string target, double[] values, IEnumerable<string> flags)
    {
        var points = Resampling.ToPoints(values, TrialMovement.CurvePoints);
        output.AddCurve(measure, movement.Trial.PlaceOf(target), points, flags);
    }

    /// <summary>Notes a moment, if it was found.</summary>
    public void AddMoment(Moment? moment)
    {
        if (moment is not null)
        {
            Summary.MarksS[moment.Mark] = moment.TimeS;
            Moments.Add(moment);
        }
    }

    public void Describe(string sentence) => output.Describe(sentence);
}
