using Biomech.Report.Charts;

namespace Biomech.Report.Documents;

/// <summary>A part of a page, independent of HTML and PDF. All strings are plain text.</summary>
internal abstract record Block;

internal sealed record Section(string Title, IReadOnlyList<Block> Blocks) : Block
{
    /// <summary>Shown folded, for detail that few readers need.</summary>
    public bool Folded { get; init; }

    /// <summary>Those that have a panel, at any depth.</summary>
    public IEnumerable<Figure> Figures => Blocks.SelectMany(block => block switch
    {
        Section inner => inner.Figures,
        Figure { Panels.Count: > 0 } figure => [figure],
        _ => [],
    });
}

internal sealed record Paragraph(string Text) : Block;

internal sealed record BulletList(IReadOnlyList<string> Items) : Block;

internal sealed record TextTable(string Caption, IReadOnlyList<string> Columns, IReadOnlyList<IReadOnlyList<TextCell>> Rows) : Block
{
    public TextTable WithoutEmptyColumns()
    {
        var kept = Enumerable.Range(0, Columns.Count).Where(column => Rows.Any(row => row[column].Text != "")).ToList();
        return new(Caption, kept.ConvertAll(column => Columns[column]), [.. Rows.Select(row => kept.ConvertAll(column => row[column]))]);
    }
}

internal enum Emphasis
{
    None,
    Strong,
    Good,
    Doubtful,
    Bad,
}

/// <param name="Link">A page of the report, relative to the report's folder.</param>
internal sealed record TextCell(string Text, Emphasis Emphasis = Emphasis.None, string? Link = null)
{
    public static implicit operator TextCell(string text) => new(text);

    public TextCell StrongIf(bool isStrong) => EmphasisedIf(isStrong, Emphasis.Strong);

    public TextCell DoubtfulIf(bool isDoubtful) => EmphasisedIf(isDoubtful, Emphasis.Doubtful);

    private TextCell EmphasisedIf(bool holds, Emphasis emphasis) => holds ? this with { Emphasis = emphasis } : this;
}

/// <summary>One or more charts under one caption, laid out in rows of <see cref="Columns"/>.</summary>
internal sealed record Figure(string Caption, params IReadOnlyList<Chart> Panels) : Block
{
    public int Columns { get; init; } = 1;

    /// <summary>The section's most telling figure, which the study's summary may show too.</summary>
    public bool IsHighlight { get; init; }
}

/// <summary>A line of links to other pages and files.</summary>
internal sealed record Links(params IReadOnlyList<TextCell> Targets) : Block
{
    public string Label { get; init; } = "";
}

/// <param name="Path">Relative to the report's folder.</param>
internal sealed record Page(string Path, string Title, string Subtitle, IReadOnlyList<Section> Sections)
{
    public const string Disclaimer = "Biomech Services is research software and makes no diagnosis.";

    /// <summary>The pages above this one, from the study's down.</summary>
    public IReadOnlyList<TextCell> Parents { get; init; } = [];
}
