namespace Biomech.Contracts.Vocabulary;

/// <summary>A column of the result tables. Where tables use one name differently, its meaning gives each use.</summary>
public sealed record Column(string Name, string Title) : Term(Name, Title)
{
    /// <summary>One of <see cref="MeasureUnits"/>, where every row has the same.</summary>
    public string Unit { get; init; } = MeasureUnits.None;
}
