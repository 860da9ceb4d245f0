namespace Biomech.Contracts.Design;

/// <summary>A recording's place in the study's design.</summary>
/// <param name="Arm">Affected or unaffected, in fact or as acted; else left or right; else empty.</param>
/// <param name="IsActed">Whether the arm is a part that the participant played.</param>
/// <param name="Labels">Its labels, without the one that names an acted arm.</param>
/// <param name="Condition">That of those labels.</param>
public sealed record DesignCell(string Arm, bool IsActed, string Cohort, IReadOnlyDictionary<string, string> Labels, Condition Condition);
