namespace Biomech.Contracts.V1;

public sealed partial class Study
{
    public bool AwaitsRun => Changes > PlannedChanges;
}

public sealed partial class Selection
{
    public bool IsWholeStudy => Sites.Count + Participants.Count + Tasks.Count + Recordings.Count == 0;
}

public sealed partial class RecordingEntry
{
    public bool IsWithdrawn => Withdrawal is not null;
}

public sealed partial class Withdrawal
{
    public string Description => RenamedTo == ""
        ? $"withdrawn by {Author} on {MadeAt.ToDateTime():yyyy-MM-dd}: {Reason}"
        : $"renamed to '{RenamedTo}' by {Author} on {MadeAt.ToDateTime():yyyy-MM-dd}";
}
