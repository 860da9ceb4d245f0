using OxyPlot;

namespace Biomech.Report.Charts;

/// <param name="Dashes">Lengths of dash and gap in line widths, or null for a solid line.</param>
/// <param name="Clip">Set only where the shape would otherwise leave its plot.</param>
internal readonly record struct Paint(OxyColor Fill, OxyColor Stroke, double WidthPx, (double Dash, double Gap)? Dashes, OxyRect? Clip);

/// <param name="DropPx">How far the baseline lies below the anchor, before the text is turned about it.</param>
internal readonly record struct Lettering(
    OxyColor Colour, double SizePx, bool IsBold, HorizontalAlignment Alignment, double TurnDeg, double DropPx);

/// <summary>
/// Reduces what OxyPlot draws to shapes, dots and single lines of text, so that a figure is the same as SVG and in a PDF.
/// </summary>
internal abstract class Canvas : RenderContextBase
{
    private const double LineSpacing = 1.2;
    private const double AscentEms = 0.95;

    // Far beyond its axis a point is clipped anyway, and PDF readers limit their numbers to about 32,767.
    private const double FurthestPx = 3e4;

    private readonly Stack<OxyRect> _clips = [];

    /// <summary>Where the present panel's top left corner lies.</summary>
    public ScreenVector Origin { get; set; }

    public override int ClipCount => _clips.Count;

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[]? dashArray,
        LineJoin lineJoin) =>
        Draw(points, isClosed: false, OxyColors.Undefined, stroke, thickness, dashArray);

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray, LineJoin lineJoin) =>
        Draw(points, isClosed: true, fill, stroke, thickness, dashArray);

    public override void DrawEllipse(OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode)
    {
        if (IsShown(rect.Center))
        {
            Dot(rect.Center + Origin, rect.Width, fill);
        }
    }

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string? fontFamily, double fontSize, double fontWeight, double rotation,
        HorizontalAlignment horizontalAlignment, VerticalAlignment verticalAlignment, OxySize? maxSize)
    {
        if (string.IsNullOrEmpty(text) || !IsShown(p))
        {
            return;
        }

        var lines = ChartText.Shown(text).Split('\n');
        var shareAbove = verticalAlignment switch { VerticalAlignment.Top => 0, VerticalAlignment.Bottom => 1, _ => 0.5 };
        foreach (var (index, line) in lines.Index())
        {
            var dropPx = fontSize * (AscentEms + (LineSpacing * (index - (shareAbove * lines.Length))));
            Text(p + Origin, line, new Lettering(fill, fontSize, fontWeight > FontWeights.Normal, horizontalAlignment, rotation, dropPx));
        }
    }

    public override OxySize MeasureText(string text, string? fontFamily, double fontSize, double fontWeight) => string.IsNullOrEmpty(text)
        ? OxySize.Empty
        : new OxySize(ChartText.WidthPx(text, fontSize), LineSpacing * fontSize * (1 + text.AsSpan().Count('\n')));

    public override void PushClip(OxyRect clippingRectangle) =>
        _clips.Push(_clips.TryPeek(out var outer) ? outer.Intersect(clippingRectangle) : clippingRectangle);

    public override void PopClip() => _clips.Pop();

    protected abstract void Shape(ScreenPoint[] points, bool isClosed, Paint paint);

    protected abstract void Dot(ScreenPoint centre, double diameterPx, OxyColor colour);

    protected abstract void Text(ScreenPoint anchor, string line, Lettering lettering);

    private bool IsShown(ScreenPoint point) => !_clips.TryPeek(out var clip)
        || (point.X > clip.Left - 1 && point.X < clip.Right + 1 && point.Y > clip.Top - 1 && point.Y < clip.Bottom + 1);

    private void Draw(IList<ScreenPoint> points, bool isClosed, OxyColor fill, OxyColor stroke, double widthPx, double[]? dashes)
    {
        stroke = widthPx > 0 && stroke.IsVisible() ? stroke : OxyColors.Undefined;
        if (points.Count < 2 || !(fill.IsVisible() || stroke.IsVisible()))
        {
            return;
        }

        var kept = Decimation.Simplify([.. points]);
        var isInside = true;
        foreach (ref var point in kept.AsSpan())
        {
            isInside &= IsShown(point);

            point = new ScreenPoint(Math.Clamp(point.X, -FurthestPx, FurthestPx), Math.Clamp(point.Y, -FurthestPx, FurthestPx)) + Origin;
        }

        var clip = isInside ? default(OxyRect?) : _clips.Peek().Offset(Origin.X, Origin.Y);
        Shape(kept, isClosed, new Paint(fill, stroke, widthPx, dashes is [var dash, var gap, ..] ? (dash, gap) : null, clip));
    }
}
