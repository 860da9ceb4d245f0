namespace Biomech.Contracts.V1;

public sealed partial class ServiceProgress
{
    public int Ended => Computed + Reused + Failed + Skipped;
}

public sealed partial class StepState
{
    /// <summary>What the step is about, for messages.</summary>
    public string Subject => this switch
    {
        { Recording: not "" } => Recording,
        { Participant: not "" } => $"{Site}/{Participant}",
        _ => "study",
    };
}
