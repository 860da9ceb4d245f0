namespace Biomech.Contracts.Vocabulary;

/// <summary>A doubt about a statistical test itself, where a <see cref="Flag"/> is one about the values that went into it.</summary>
public sealed record TestWarning(string Name, string Title) : Term(Name, Title);
