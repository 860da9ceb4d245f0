namespace Biomech.Contracts.V1;

public sealed partial class Study
{
    public bool AwaitsRun => Changes > PlannedChanges;
}

public sealed partial class Selection
{
    public bool IsWholeStudy => Sites.Count + Participants.Count + Tasks.Count + Recordings.Count == 0;
}
