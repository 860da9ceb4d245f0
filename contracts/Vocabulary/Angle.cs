namespace Biomech.Contracts.Vocabulary;

/// <summary>A joint angle in degrees, positive in the direction that it is named for, on both arms.</summary>
public sealed record Angle(string Name, string Title) : Term(Name, Title);
