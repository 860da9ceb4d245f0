using Biomech.Report.Charts;

namespace Biomech.Report.Documents;

/// <summary>A part of a page, independent of HTML. All strings are plain text.</summary>
internal abstract record Block;

internal sealed record Section(string Title, IReadOnlyList<Block> Blocks) : Block
{
    /// <summary>Shown folded, for detail that few readers need.</summary>
    public bool Folded { get; init; }
}

internal sealed record Paragraph(string Text) : Block;

internal sealed record BulletList(IReadOnlyList<string> Items) : Block;

internal sealed record TextTable(string Caption, IReadOnlyList<string> Columns, IReadOnlyList<IReadOnlyList<TextCell>> Rows) : Block;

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
}

/// <summary>One or more charts under one caption, laid out in rows of <see cref="Columns"/>.</summary>
internal sealed record Figure(string Caption, params IReadOnlyList<Chart> Panels) : Block
{
    public int Columns { get; init; } = 1;

    /// <summary>The section's most telling figure, which the study's front page may show too.</summary>
    public bool IsHighlight { get; init; }
}

/// <summary>A figure that another page has already drawn as HTML.</summary>
internal sealed record BorrowedFigure(string Html, TextCell Origin) : Block;

/// <param name="Path">Relative to the report's folder.</param>
internal sealed record Page(string Path, string Title, string Subtitle, IReadOnlyList<Section> Sections);
