using System.Text;
using PdfSharp.Drawing;
using PdfSharp.Fonts;

namespace Biomech.Report.Pdf;

/// <summary>The one font of every PDF, which is part of this assembly, so that a machine needs none of its own.</summary>
internal sealed class PdfFonts
{
    private const string Family = "DejaVu Sans Condensed";
    private const double MeasuringSize = 100;

    private readonly Dictionary<(double, bool), XFont> _fonts = [];
    private readonly Dictionary<Rune, double> _widthsInEms = [];
    private readonly XGraphics _ruler = XGraphics.CreateMeasureContext(new XSize(1, 1), XGraphicsUnit.Point, XPageDirection.Downwards);

    static PdfFonts() => GlobalFontSettings.FontResolver = new Resolver();

    public XFont Of(double size, bool isBold = false)
    {
        if (!_fonts.TryGetValue((size, isBold), out var font))
        {
            font = new XFont(Family, size, isBold ? XFontStyleEx.Bold : XFontStyleEx.Regular);
            _fonts.Add((size, isBold), font);
        }

        return font;
    }

    /// <summary>A character that the font lacks becomes its code point, so that two names never look alike.</summary>
    public string Printable(string text)
    {
        var printable = new StringBuilder();
        foreach (var letter in text.EnumerateRunes())
        {
            printable.Append(letter switch
            {
                _ when WidthInEms(letter) >= 0 => letter.ToString(),
                _ when Rune.IsWhiteSpace(letter) => " ",
                _ => $"[U+{letter.Value:X4}]",
            });
        }

        return printable.ToString();
    }

    /// <summary>Of printable text.</summary>
    public double Width(ReadOnlySpan<char> text, double size, bool isBold = false)
    {
        // PDFsharp makes bold letters by outlining them, and spaces them this much wider.
        const double boldSpacingEms = 0.02;
        var ems = 0.0;
        foreach (var letter in text.EnumerateRunes())
        {
            ems += WidthInEms(letter) + (isBold ? boldSpacingEms : 0);
        }

        return size * ems;
    }

    /// <summary>Printable lines, broken at spaces, and within a word only when it is wider than a line.</summary>
    public List<string> Wrap(string text, double width, double size, bool isBold = false)
    {
        var lines = new List<string>();
        var printable = Printable(text);
        var start = 0;
        var lastSpace = -1;
        var used = 0.0;
        for (var index = 0; index < printable.Length; index++)
        {
            if (printable[index] == ' ')
            {
                lastSpace = index;
            }

            used += Width(printable.AsSpan(index, 1), size, isBold);
            if (used > width + 0.01 && index > start)
            {
                var (end, next) = lastSpace > start ? (lastSpace, lastSpace + 1) : (index, index);
                lines.Add(printable[start..end]);
                start = next;
                used = Width(printable.AsSpan(start..(index + 1)), size, isBold);
            }
        }

        return [.. lines, printable[start..]];
    }

    /// <summary>Negative when the font lacks it.</summary>
    private double WidthInEms(Rune letter)
    {
        if (!_widthsInEms.TryGetValue(letter, out var ems))
        {
            var font = Of(MeasuringSize);
            var isInFont = letter.IsBmp && GlyphHelper.GlyphIndexFromCodePoint(letter.Value, font) != 0;
            ems = isInFont ? _ruler.MeasureString(letter.ToString(), font).Width / MeasuringSize : -1;
            _widthsInEms.Add(letter, ems);
        }

        return ems;
    }

    private sealed class Resolver : IFontResolver
    {
        public FontResolverInfo ResolveTypeface(string familyName, bool bold, bool italic) => new(Family, bold, italic);

        public byte[] GetFont(string faceName)
        {
            using var bytes = new MemoryStream();
            using var resource = typeof(PdfFonts).Assembly.GetManifestResourceStream("report.ttf");
            resource?.CopyTo(bytes);
            return bytes.ToArray();
        }
    }
}
