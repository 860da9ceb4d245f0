namespace Biomech.Contracts.V1;

public sealed partial class ServiceProgress
{
    public int Ended => Computed + Reused + Failed + Skipped;
}

public sealed partial class StepState
{
    /// <summary>The worst of its checks, its warnings and its failure.</summary>
    public Verdict OverallVerdict => this switch
    {
        { Status: StepStatus.Failed } or { Verdict: Verdict.Bad } => Verdict.Bad,
        { Warnings.Count: > 0 } or { Verdict: Verdict.Doubtful } => Verdict.Doubtful,
        _ => Verdict.Good,
    };

    /// <summary>What the step is about, for messages.</summary>
    public string Subject => this switch
    {
        { Recording: not "" } => Recording,
        { Participant: not "" } => $"{Site}/{Participant}",
        _ => "study",
    };
}
