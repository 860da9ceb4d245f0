namespace Biomech.Contracts.V1;

public sealed partial class Study
{
    internal bool AwaitsRun => Changes > PlannedChanges;
}

public sealed partial class Selection
{
    internal bool IsWholeStudy => Sites.Count + Participants.Count + Tasks.Count + Recordings.Count == 0;
}
