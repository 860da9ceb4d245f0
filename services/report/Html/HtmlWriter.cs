using System.Text;
using Biomech.Report.Documents;
using static Biomech.Report.Html.Markup;

namespace Biomech.Report.Html;

/// <summary>Writes a page as one HTML file with no script and nothing to fetch.</summary>
internal sealed class HtmlWriter
{
    private const int MostRoomyColumns = 9;
    private const int DeepestHeading = 6;

    private static readonly string Style =
        new StreamReader(typeof(HtmlWriter).Assembly.GetManifestResourceStream("report.css") ?? Stream.Null).ReadToEnd();

    private readonly StringBuilder _html = new();
    private readonly string _toRoot;
    private int _figures;

    public HtmlWriter(Page page)
    {
        _toRoot = string.Concat(Enumerable.Repeat("../", page.Path.Count(letter => letter == '/')));
        Raw($"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <link rel="icon" href="data:,"><title>{Escape(page.Title)}</title><style>{Style}</style></head><body>
            <header>
            """);
        if (page.Parents.Count > 0)
        {
            Raw($"<p>{string.Join(" › ", page.Parents.Select(Content))}</p>");
        }

        Raw($"<h1>{Escape(page.Title)}</h1><p>{Escape(page.Subtitle)}</p><nav>");
        foreach (var (index, section) in page.Sections.Index())
        {
            Raw($"<a href=\"#s{index}\">{Escape(section.Title)}</a>");
        }

        Raw("</nav></header><main>\n");
        foreach (var (index, section) in page.Sections.Index())
        {
            Write(section, level: 2, $" id=\"s{index}\"");
        }

        Raw($"</main><footer>{Page.Disclaimer}</footer></body></html>\n");
    }

    public override string ToString() => _html.ToString();

    private void Raw(string html) => _html.Append(html);

    private void Write(Section section, int level, string attributes = "")
    {
        var heading = $"<h{level}>{Escape(section.Title)}</h{level}>";
        Raw(section.Folded ? $"<details{attributes}><summary>{heading}</summary>" : $"<section{attributes}>{heading}");
        foreach (var block in section.Blocks)
        {
            Write(block, level);
            Raw("\n");
        }

        Raw(section.Folded ? "</details>" : "</section>");
    }

    private void Write(Block block, int level)
    {
        switch (block)
        {
            case Section inner:
                Write(inner, Math.Min(level + 1, DeepestHeading));
                break;
            case Paragraph paragraph:
                Raw($"<p>{Escape(paragraph.Text)}</p>");
                break;
            case BulletList list:
                Raw($"<ul>{string.Concat(list.Items.Select(item => $"<li>{Escape(item)}</li>"))}</ul>");
                break;
            case TextTable table:
                Write(table);
                break;
            case Figure { Panels.Count: > 0 } figure:
                Raw($"<figure>{FigureSvg.Draw(figure)}");
                Raw($"<figcaption><b>Figure {++_figures}.</b> {Escape(figure.Caption)}</figcaption></figure>");
                break;
            case Links links:
                Raw(links.Label == "" ? "<p>" : $"<p><b>{Escape(links.Label)}:</b> ");
                Raw($"{string.Join(" · ", links.Targets.Select(Content))}</p>");
                break;
        }
    }

    private void Write(TextTable table)
    {
        Raw(table.Columns.Count > MostRoomyColumns ? "<div class=\"table wide\">" : "<div class=\"table\">");
        Raw($"<table><caption>{Escape(table.Caption)}</caption><thead><tr>");
        Raw($"{string.Concat(table.Columns.Select(column => $"<th scope=\"col\">{Escape(column)}</th>"))}</tr></thead><tbody>");
        foreach (var row in table.Rows)
        {
            Raw("<tr>");
            foreach (var cell in row)
            {
                Raw(cell.Emphasis == Emphasis.None ? "<td>" : $"<td class=\"{cell.Emphasis.ToString().ToLowerInvariant()}\">");
                Raw($"{Content(cell)}</td>");
            }

            Raw("</tr>\n");
        }

        Raw("</tbody></table></div>");
    }

    private string Content(TextCell cell) => cell.Link is null
        ? Escape(cell.Text)
        : $"<a href=\"{_toRoot}{string.Join('/', cell.Link.Split('/').Select(Uri.EscapeDataString))}\">{Escape(cell.Text)}</a>";
}
