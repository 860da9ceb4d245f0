namespace Biomech.Contracts.Vocabulary;

/// <summary>A word of the result tables, with all that a reader needs to understand it.</summary>
/// <param name="Name">As the tables spell it. A released name never changes.</param>
/// <param name="Title">As a heading or a figure's axis spells it.</param>
public abstract record Term(string Name, string Title)
{
    /// <summary>A sentence or two in a clinician's words.</summary>
    public required string Meaning { get; init; }

    /// <summary>Where the definition comes from, by author and year. One of <see cref="Sources"/>.</summary>
    public required string Source { get; init; }

    /// <summary>Messages hold a term by its name.</summary>
    public static implicit operator string(Term term) => term.Name;

    public sealed override string ToString() => Name;
}
