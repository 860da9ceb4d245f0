namespace Biomech.Contracts.V1;

public sealed partial class ServiceProgress
{
    internal int Ended => Computed + Reused + Failed + Skipped;
}

public sealed partial class StepState
{
    /// <summary>What the step is about, for messages.</summary>
    internal string Subject => Recording != "" ? Recording : Participant != "" ? $"{Site}/{Participant}" : "study";
}
