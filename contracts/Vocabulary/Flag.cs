namespace Biomech.Contracts.Vocabulary;

/// <summary>A doubt that travels with a number. Its meaning names the cause, and says what may be wrong with the number.</summary>
public sealed record Flag(string Name, string Title) : Term(Name, Title);
