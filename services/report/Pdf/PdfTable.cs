using Biomech.Report.Documents;
using PdfSharp.Drawing;

namespace Biomech.Report.Pdf;

/// <summary>A table within the page's width, with its heading repeated on each page. A wide one gets smaller letters.</summary>
internal sealed class PdfTable
{
    private const double LargestSize = 8, SmallestSize = 5, PaddingEms = 0.45, LongestWordEms = 22;

    private readonly PdfFlow _flow;
    private readonly List<IReadOnlyList<TextCell>> _rows;
    private readonly double _size;
    private readonly double[] _widths;

    public PdfTable(PdfFlow flow, TextTable table)
    {
        _flow = flow;
        _rows = [[.. table.Columns.Select(name => new TextCell(name, Emphasis.Strong))], .. table.Rows];
        var least = new double[table.Columns.Count];
        var most = new double[table.Columns.Count];
        foreach (var (column, cell) in _rows.SelectMany(row => row.Take(least.Length).Index()))
        {
            double Ems(string text) => flow.Fonts.Width(text, 1, IsBold(cell)) + (2 * PaddingEms);
            var text = flow.Fonts.Printable(cell.Text);
            least[column] = Math.Max(least[column], Math.Min(text.Split(' ').Max(Ems), LongestWordEms));
            most[column] = Math.Max(most[column], Ems(text));
        }

        // As in a browser: each column gets its longest word, and the rest goes to those that would wrap most.
        _size = Math.Clamp(Math.Floor(4 * PdfFlow.Width / least.Sum()) / 4, SmallestSize, LargestSize);
        var ems = ShareOut(PdfFlow.Width / _size, least, most);
        _widths = Array.ConvertAll(ems, width => width * PdfFlow.Width / ems.Sum());
    }

    /// <summary>Of the heading and the first rows, which should stay with the caption.</summary>
    public double OpeningHeight => _rows.Take(3).Sum(row => Math.Min(HeightOf(Wrap(row).Max(lines => lines.Count)), 100));

    private double LineHeight => _size * PdfFlow.LineSpacing;

    public void Draw()
    {
        DrawHeading();
        foreach (var row in _rows.Skip(1))
        {
            // Only a row that would fill half a page is split.
            var cells = Wrap(row);
            var mostLines = (int)(PdfFlow.Height / 2 / LineHeight);
            for (var first = 0; cells.Exists(lines => first < lines.Count); first += mostLines)
            {
                var part = cells.ConvertAll(lines => lines.Skip(first).Take(mostLines).ToList());
                if (_flow.Reserve(HeightOf(part.Max(lines => lines.Count))))
                {
                    DrawHeading();
                }

                DrawRow(row, part);
            }

            _flow.Rule(XColors.LightGray, 0.3);
        }
    }

    private static double[] ShareOut(double room, double[] least, double[] most)
    {
        if (room < least.Sum())
        {
            return least;
        }

        if (room >= most.Sum())
        {
            return most;
        }

        var wanted = most.Sum() - least.Sum();
        return [.. least.Zip(most, (low, high) => low + ((high - low) * (room - least.Sum()) / wanted))];
    }

    private static bool IsBold(TextCell cell) => cell.Emphasis != Emphasis.None;

    private double HeightOf(int lines) => (lines * LineHeight) + (0.5 * _size);

    private List<List<string>> Wrap(IReadOnlyList<TextCell> row) =>
        [.. row.Zip(_widths, (cell, width) => _flow.Fonts.Wrap(cell.Text, width - (2 * PaddingEms * _size), _size, IsBold(cell)))];

    private void DrawHeading()
    {
        _flow.Rule(XColors.Black, 0.6);
        DrawRow(_rows[0], Wrap(_rows[0]));
        _flow.Rule(XColors.Black, 0.4);
    }

    private void DrawRow(IReadOnlyList<TextCell> row, List<List<string>> cells)
    {
        var x = PdfFlow.Left;
        var height = HeightOf(cells.Max(lines => lines.Count));
        foreach (var (cell, lines, width) in row.Zip(cells, _widths))
        {
            var (ink, ground) = cell.Emphasis switch
            {
                Emphasis.Good => (PdfFlow.Brush(0x006B4E), null),
                Emphasis.Doubtful => (PdfFlow.Brush(0x6B4A00), PdfFlow.Brush(0xFDF3DC)),
                Emphasis.Bad => (PdfFlow.Brush(0x8F3000), PdfFlow.Brush(0xFBE4D6)),
                _ => (PdfFlow.Ink, default(XBrush?)),
            };
            if (ground is not null)
            {
                _flow.Graphics.DrawRectangle(ground, x, _flow.Y + 0.3, width, height - 0.3);
            }

            foreach (var (index, line) in lines.Index())
            {
                var baseline = _flow.Y + (1.25 * _size) + (index * LineHeight);
                _flow.Graphics.DrawString(line, _flow.Fonts.Of(_size, IsBold(cell)), ink, x + (PaddingEms * _size), baseline);
            }

            x += width;
        }

        _flow.Y += height;
    }
}
