using Biomech.Report.Charts;
using Biomech.Report.Documents;
using PdfSharp.Drawing;
using PdfSharp.Pdf;

namespace Biomech.Report.Pdf;

/// <summary>Writes a page of the report as a PDF, with its folded sections open and its figures as vectors.</summary>
internal sealed class PdfWriter
{
    private const double BodySize = 9.5, CaptionSize = 8.5, Gap = 6;
    private const double FigureWidthPx = 860;
    private const double TitleSize = 20, HeadingRoom = 30;

    // Shares of a page's height: the most that a row of panels takes, and the most that is kept together as one figure.
    private const double TallestRow = 0.8, TallestUnsplitFigure = 0.6;

    // PDFsharp keeps its fonts in caches that the whole process shares.
    private static readonly Lock OneAtATime = new();

    private readonly PdfFlow _flow;
    private readonly List<(Section Section, Section? Parent, int Level)> _waitingHeadings = [];
    private readonly Dictionary<Section, PdfOutline> _bookmarks = new(ReferenceEqualityComparer.Instance);
    private int _figures;

    private PdfWriter(PdfFlow flow) => _flow = flow;

    /// <summary>Equal pages give equal bytes.</summary>
    public static byte[] Write(Page page)
    {
        lock (OneAtATime)
        {
            using var document = new PdfDocument { Language = "en" };
            document.Info.Title = page.Title;
            document.Info.Creator = "Biomech Services";
            using (var flow = new PdfFlow(document, $"{Page.Disclaimer} {page.Title}"))
            {
                flow.Write(page.Title, TitleSize, PdfFlow.Ink, isBold: true);
                flow.Write(page.Subtitle, BodySize, PdfFlow.Grey);
                flow.Y += Gap;
                flow.Rule(XColor.FromArgb(0, 0x72, 0xB2), 1.2);
                var writer = new PdfWriter(flow);
                foreach (var section in page.Sections)
                {
                    writer.Write(section, parent: null, level: 1);
                }
            }

            return ReproduciblePdf.Save(document);
        }
    }

    private void Write(Section section, Section? parent, int level)
    {
        _waitingHeadings.Add((section, parent, level));
        foreach (var block in section.Blocks)
        {
            switch (block)
            {
                case Section inner:
                    Write(inner, section, level + 1);
                    break;
                case Paragraph paragraph:
                    Begin(2 * BodySize * PdfFlow.LineSpacing);
                    _flow.Write(paragraph.Text, BodySize, PdfFlow.Ink);
                    break;
                case BulletList list:
                    Write(list);
                    break;
                case TextTable { Columns.Count: > 0 } table:
                    Write(table);
                    break;
                case Figure { Panels.Count: > 0 } figure:
                    Write(figure);
                    break;
            }
        }

        // A section of links alone has nothing to print.
        _waitingHeadings.RemoveAll(heading => ReferenceEquals(heading.Section, section));
    }

    /// <summary>Makes room for the start of a block, together with the headings above it.</summary>
    private void Begin(double height)
    {
        _flow.Reserve(height + Gap + (HeadingRoom * _waitingHeadings.Count));
        foreach (var (section, parent, level) in _waitingHeadings)
        {
            _flow.Y += level == 1 ? 2 * Gap : 1.5 * Gap;
            var siblings = parent is null ? _flow.Page.Owner.Outlines : _bookmarks[parent].Outlines;
            _bookmarks[section] = siblings.Add(section.Title, _flow.Page);
            _flow.Write(section.Title, level switch { 1 => 14, 2 => 11, _ => BodySize }, PdfFlow.Ink, isBold: true);
        }

        _waitingHeadings.Clear();
        _flow.Y += Gap;
    }

    private void Write(BulletList list)
    {
        foreach (var item in list.Items)
        {
            Begin(2 * BodySize * PdfFlow.LineSpacing);
            _flow.Y -= Gap / 3;
            _flow.Graphics.DrawString("•", _flow.Fonts.Of(BodySize), PdfFlow.Ink, PdfFlow.Left + 2, _flow.Y + BodySize);
            _flow.Write(item, BodySize, PdfFlow.Ink, indent: 12);
        }
    }

    private void Write(TextTable table)
    {
        var drawn = new PdfTable(_flow, table);
        Begin(_flow.HeightOf(table.Caption, CaptionSize) + drawn.OpeningHeight + 3);
        _flow.Write(table.Caption, CaptionSize, PdfFlow.Grey);
        _flow.Y += 3;
        drawn.Draw();
        _flow.Y += Gap / 2;
    }

    private void Write(Figure figure)
    {
        var rows = PanelRow.Arrange(figure.Panels, figure.Columns, FigureWidthPx);
        var caption = $"Figure {++_figures}. {figure.Caption}";
        var scale = Math.Min(PdfFlow.Width / FigureWidthPx, TallestRow * PdfFlow.Height / rows.Max(row => row.HeightPx));
        var captionHeight = _flow.HeightOf(caption, CaptionSize);
        var wholeHeight = (scale * rows.Sum(row => row.HeightPx)) + captionHeight;
        Begin(wholeHeight < TallestUnsplitFigure * PdfFlow.Height ? wholeHeight : (scale * rows[0].HeightPx) + captionHeight);
        foreach (var row in rows)
        {
            _flow.Reserve((scale * row.HeightPx) + (row == rows[^1] ? captionHeight : 0));
            var state = _flow.Graphics.Save();
            _flow.Graphics.TranslateTransform(PdfFlow.Left, _flow.Y);
            _flow.Graphics.ScaleTransform(scale);
            row.Draw(new PdfCanvas(_flow.Graphics, _flow.Fonts), topPx: 0);
            _flow.Graphics.Restore(state);
            _flow.Y += scale * row.HeightPx;
        }

        _flow.Write(caption, CaptionSize, PdfFlow.Grey);
        _flow.Y += Gap / 2;
    }
}
