using OxyPlot;

namespace Biomech.Report.Charts;

/// <summary>The two round charts, which must stay round whatever the shape of their panel.</summary>
internal static class RoundPlots
{
    private const double TitlePx = 24;
    private const int MostRings = 5, StepsOfAnArc = 12;
    private const double HubShare = 0.35;

    private static readonly OxyColor Ink = OxyColor.Parse(Palette.Ink), Grid = OxyColor.FromRgb(215, 215, 215);

    public static void Draw(RadarChart chart, IRenderContext canvas, double widthPx)
    {
        var (centre, radiusPx) = Frame(chart, canvas, widthPx, marginPx: 36);
        var low = chart.Scale.Minimum ?? 0;
        var high = chart.Scale.Maximum ?? 1;
        var spokes = Enumerable.Range(0, chart.Categories.Count).ToList();
        double Direction(int spoke) => 90 - (360.0 * spoke / spokes.Count);
        ScreenPoint At(int spoke, double value) =>
            Polar(centre, radiusPx * Math.Clamp((value - low) / (high - low), 0, 1), Direction(spoke));
        foreach (var spoke in spokes)
        {
            canvas.DrawLine([centre, At(spoke, high)], Grid, 1, default);
            var place = Polar(centre, radiusPx + (spoke == 0 ? 22 : 12), Direction(spoke));
            var side = (place.X - centre.X) switch
            {
                <= -1 => HorizontalAlignment.Right,
                >= 1 => HorizontalAlignment.Left,
                _ => HorizontalAlignment.Center,
            };
            Write(canvas, place, ChartText.Fit(chart.Categories[spoke], (widthPx / 2) - radiusPx - 14), side);
        }

        for (var ring = high; ring > low; ring -= Math.Ceiling((high - low) / MostRings))
        {
            canvas.DrawPolygon(spokes.ConvertAll(spoke => At(spoke, ring)), OxyColors.Undefined, Grid, 1, default);
            Write(canvas, At(0, ring) - new ScreenVector(4, 0), $"{ring:0.#}", HorizontalAlignment.Right);
        }

        foreach (var (index, group) in chart.Groups.Index())
        {
            var colour = PlotFrame.Colour(group.Colour, index);
            var corners = spokes.FindAll(spoke => double.IsFinite(group.Values[spoke])).ConvertAll(spoke => At(spoke, group.Values[spoke]));
            canvas.DrawPolygon(corners, OxyColor.FromAColor(40, colour), colour, 1.6, default);
            corners.ForEach(corner => canvas.DrawCircle(corner, 3, colour, OxyColors.Undefined, 0, default));
        }

        Write(canvas, new ScreenPoint(centre.X, chart.HeightPx - 8), chart.Scale.Label, HorizontalAlignment.Center);
    }

    public static void Draw(WheelChart chart, IRenderContext canvas, double widthPx)
    {
        var (centre, radiusPx) = Frame(chart, canvas, widthPx, marginPx: 22);
        foreach (var sector in chart.Sectors)
        {
            var directions = Enumerable.Range(0, StepsOfAnArc + 1)
                .Select(step => double.Lerp(sector.From, sector.To, (double)step / StepsOfAnArc))
                .ToList();
            List<ScreenPoint> outline =
            [
                .. directions.Select(direction => Polar(centre, radiusPx, direction)),
                .. directions.Select(direction => Polar(centre, HubShare * radiusPx, direction)).Reverse(),
            ];
            canvas.DrawPolygon(outline, OxyColor.Parse(sector.Colour), OxyColors.White, 1, default);
        }

        Write(canvas, Polar(centre, radiusPx + 6, 0), ChartText.Fit(chart.X.Label, (widthPx / 2) - radiusPx - 8), HorizontalAlignment.Left);
        Write(canvas, Polar(centre, radiusPx + 11, 90), chart.Y.Label, HorizontalAlignment.Center);
    }

    private static (ScreenPoint Centre, double RadiusPx) Frame(Chart chart, IRenderContext canvas, double widthPx, double marginPx)
    {
        canvas.DrawText(
            new ScreenPoint(widthPx / 2, 8), ChartText.Shorten(chart.Title, 0.85 * widthPx), Ink, null, ChartText.SizePx + 0.5,
            FontWeights.Bold, 0, HorizontalAlignment.Center);
        var radiusPx = Math.Min(((chart.HeightPx - TitlePx) / 2) - marginPx, widthPx / 4);
        return (new ScreenPoint(widthPx / 2, (chart.HeightPx + TitlePx) / 2), radiusPx);
    }

    private static ScreenPoint Polar(ScreenPoint centre, double radiusPx, double directionDeg) =>
        centre + new ScreenVector(radiusPx * double.CosPi(directionDeg / 180), -radiusPx * double.SinPi(directionDeg / 180));

    private static void Write(IRenderContext canvas, ScreenPoint at, string text, HorizontalAlignment side) =>
        canvas.DrawText(at, text, Ink, null, ChartText.SizePx, FontWeights.Normal, 0, side, VerticalAlignment.Middle);
}
