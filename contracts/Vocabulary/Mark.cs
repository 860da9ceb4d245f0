namespace Biomech.Contracts.Vocabulary;

/// <summary>A named moment inside a trial, in seconds on the recording's first clock.</summary>
public sealed record Mark(string Name, string Title) : Term(Name, Title);
