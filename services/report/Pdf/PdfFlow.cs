using PdfSharp.Drawing;
using PdfSharp.Pdf;

namespace Biomech.Report.Pdf;

/// <summary>A place that moves down A4 pages, and starts new ones. Lengths are in points.</summary>
internal sealed class PdfFlow : IDisposable
{
    public const double Left = 48, Width = PageWidth - (2 * Left), Height = Bottom - Top;
    public const double LineSpacing = 1.35;

    private const double FooterSize = 7.5, FooterY = PageHeight - 30, PageNumberWidth = 30;
    private const double PageWidth = 595, PageHeight = 842, Top = 48, Bottom = PageHeight - 56;

    private readonly PdfDocument _document;
    private readonly string _footer;

    public PdfFlow(PdfDocument document, string footer)
    {
        _document = document;
        _footer = footer;
        Graphics = NewPage();
    }

    public static XBrush Ink { get; } = Brush(0x222222);

    public static XBrush Grey { get; } = Brush(0x555555);

    public PdfFonts Fonts { get; } = new();

    public XGraphics Graphics { get; private set; }

    public PdfPage Page => _document.Pages[_document.PageCount - 1];

    public double Y { get; set; } = Top;

    public static XBrush Brush(int rgb) => new XSolidBrush(XColor.FromArgb(255, rgb >> 16, (rgb >> 8) & 255, rgb & 255));

    /// <summary>Starts a new page unless this much is left of the present one, and says whether it did.</summary>
    public bool Reserve(double height)
    {
        if (Y + height <= Bottom || Y == Top)
        {
            return false;
        }

        Graphics.Dispose();
        Graphics = NewPage();
        Y = Top;
        return true;
    }

    public double HeightOf(string text, double size) => Fonts.Wrap(text, Width, size).Count * size * LineSpacing;

    public void Write(string text, double size, XBrush colour, bool isBold = false, double indent = 0)
    {
        foreach (var line in Fonts.Wrap(text, Width - indent, size, isBold))
        {
            Reserve(size * LineSpacing);
            Graphics.DrawString(line, Fonts.Of(size, isBold), colour, Left + indent, Y + size);
            Y += size * LineSpacing;
        }
    }

    public void Rule(XColor colour, double thickness, double width = Width) =>
        Graphics.DrawLine(new XPen(colour, thickness), Left, Y, Left + width, Y);

    public void Dispose() => Graphics.Dispose();

    private XGraphics NewPage()
    {
        var page = _document.AddPage();
        page.Width = XUnit.FromPoint(PageWidth);
        page.Height = XUnit.FromPoint(PageHeight);
        var graphics = XGraphics.FromPdfPage(page);
        var number = $"{_document.PageCount}";
        var footer = Fonts.Wrap(_footer, Width - PageNumberWidth, FooterSize)[0];
        graphics.DrawString(footer, Fonts.Of(FooterSize), Grey, Left, FooterY);
        graphics.DrawString(number, Fonts.Of(FooterSize), Grey, Left + Width - Fonts.Width(number, FooterSize), FooterY);
        return graphics;
    }
}
