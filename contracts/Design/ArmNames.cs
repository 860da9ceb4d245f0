namespace Biomech.Contracts.Design;

/// <summary>What the result tables call an arm.</summary>
public static class ArmNames
{
    public const string Affected = "affected";
    public const string Unaffected = "unaffected";
    public const string Dominant = "dominant";
    public const string NonDominant = "non-dominant";
}
