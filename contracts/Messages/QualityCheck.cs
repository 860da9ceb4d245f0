namespace Biomech.Contracts.V1;

public sealed partial class QualityCheck
{
    public static QualityCheck Good(string topic, string finding) => new() { Topic = topic, Verdict = Verdict.Good, Finding = finding };

    public static QualityCheck Doubtful(string topic, string finding, string remedy) =>
        new() { Topic = topic, Verdict = Verdict.Doubtful, Finding = finding, Remedy = remedy };

    public static QualityCheck Bad(string topic, string finding, string remedy) =>
        new() { Topic = topic, Verdict = Verdict.Bad, Finding = finding, Remedy = remedy };
}
