namespace Biomech.Contracts.V1;

public sealed partial class Trial
{
    /// <summary>Where the movement or contraction begins: its marked or detected onset, else the trial's start.</summary>
    public double OnsetS => MarksS.GetValueOrDefault("onset", StartS);

    public double OffsetS => MarksS.GetValueOrDefault("offset", EndS);

    /// <summary>The place in the outcomes table of what is measured on a joint, muscle or pair in this trial.</summary>
    public OutcomeKey PlaceOf(string target) => new() { Task = Task, Repetition = Repetition, Target = target, Labels = { Labels } };

    public OutcomeKey KeyOf(string measure, string target, string unit) =>
        new() { Task = Task, Repetition = Repetition, Measure = measure, Target = target, Unit = unit, Labels = { Labels } };
}
