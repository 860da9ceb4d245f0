namespace Biomech.Contracts.V1;

public sealed partial class OutcomeChange
{
    /// <summary>Whose outcome it is, for messages.</summary>
    internal string Subject =>
        Recording != "" ? Recording : $"{(Participant == "" ? "study" : $"{Site}/{Participant}")} {Context}".TrimEnd();

    internal double? Difference => HasBefore && HasAfter ? After - Before : null;

    /// <summary>Such as <c>+edited -bridged_gap</c>.</summary>
    internal string FlagChange => string.Join(
        ' ', FlagsAfter.Except(FlagsBefore).Select(flag => $"+{flag}").Concat(FlagsBefore.Except(FlagsAfter).Select(flag => $"-{flag}")));
}
