using Biomech.Contracts.Vocabulary;

namespace Biomech.Contracts.V1;

public sealed partial class Trial
{
    /// <summary>Where the movement or contraction begins: its marked or detected onset, else the trial's start.</summary>
    public double OnsetS => MarksS.GetValueOrDefault(TrialMarks.Onset, StartS);

    public double OffsetS => MarksS.GetValueOrDefault(TrialMarks.Offset, EndS);

    public bool HasMarkedBounds => MarksS.ContainsKey(TrialMarks.Onset) && MarksS.ContainsKey(TrialMarks.Offset);

    /// <summary>The place in the outcomes table of what is measured on a joint, muscle or pair in this trial.</summary>
    public OutcomeKey PlaceOf(string target) => new() { Task = Task, Repetition = Repetition, Target = target, Labels = { Labels } };

    /// <summary>The place of what is measured over all the repetitions of this trial's task and labels.</summary>
    public OutcomeKey PlaceOfSet(string target) => new() { Task = Task, Target = target, Labels = { Labels } };
}
