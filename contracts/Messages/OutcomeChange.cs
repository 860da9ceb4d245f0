namespace Biomech.Contracts.V1;

public sealed partial class OutcomeChange
{
    /// <summary>Whose outcome it is, for messages.</summary>
    public string Subject => this switch
    {
        { Recording: not "" } => Recording,
        { Participant: not "" } => $"{Site}/{Participant} {Context}".TrimEnd(),
        _ => $"study {Context}".TrimEnd(),
    };

    public double? Difference => HasBefore && HasAfter ? After - Before : null;

    /// <summary>Such as <c>+edited -bridged_gap</c>.</summary>
    public string FlagChange
    {
        get
        {
            var gained = FlagsAfter.Except(FlagsBefore).Select(flag => $"+{flag}");
            var lost = FlagsBefore.Except(FlagsAfter).Select(flag => $"-{flag}");
            return string.Join(' ', gained.Concat(lost));
        }
    }
}
