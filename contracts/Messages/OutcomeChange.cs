namespace Biomech.Contracts.V1;

public sealed partial class OutcomeChange
{
    /// <summary>Whose outcome it is, for messages.</summary>
    public string Subject =>
        Recording != "" ? Recording : $"{(Participant == "" ? "study" : $"{Site}/{Participant}")} {Context}".TrimEnd();

    public double? Difference => HasBefore && HasAfter ? After - Before : null;

    /// <summary>Such as <c>+edited -bridged_gap</c>.</summary>
    public string FlagChange => string.Join(
        ' ', FlagsAfter.Except(FlagsBefore).Select(flag => $"+{flag}").Concat(FlagsBefore.Except(FlagsAfter).Select(flag => $"-{flag}")));
}
