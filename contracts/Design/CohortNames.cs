namespace Biomech.Contracts.Design;

/// <summary>The cohorts of participants who are given none.</summary>
public static class CohortNames
{
    public const string Stroke = "stroke";
    public const string Healthy = "healthy";
}
