using OxyPlot;

namespace Biomech.Report.Charts;

/// <param name="Style">Null for an area.</param>
internal sealed record LegendKey(string Name, OxyColor Colour, TraceStyle? Style);

/// <summary>Keys in centred lines. OxyPlot's own legend cannot serve several panels.</summary>
internal sealed class Legend
{
    private const double LinePx = 17, SymbolPx = 18, GapPx = 5, SpacingPx = 14;
    private const double SquarePx = 11, DotPx = 6;

    private readonly List<List<LegendKey>> _lines = [];
    private readonly double _widthPx;

    public Legend(IEnumerable<LegendKey> keys, double widthPx)
    {
        _widthPx = widthPx;
        foreach (var key in keys.Select(key => key with { Name = ChartText.Shorten(key.Name, widthPx - 50) }))
        {
            if (_lines.Count == 0 || _lines[^1].Sum(WidthOf) + WidthOf(key) > widthPx)
            {
                _lines.Add([]);
            }

            _lines[^1].Add(key);
        }
    }

    public double HeightPx => _lines.Count == 0 ? 0 : (LinePx * _lines.Count) + 4;

    public static List<LegendKey> KeysOf(Chart chart)
    {
        static LegendKey Area(string name, string? colour, int index) => new(name, PlotFrame.Colour(colour, index), null);
        var keys = chart switch
        {
            XyChart xy => xy.Traces.Select((trace, index) => Area(trace.Name, trace.Colour, index) with { Style = trace.StyleAt(index) }),
            BarChart bars => bars.Groups.Select((group, index) => Area(group.Name, group.Colour, index)),
            RadarChart radar => radar.Groups.Select((group, index) => Area(group.Name, group.Colour, index)),
            BoxChart boxes => boxes.Groups.Select((group, index) => Area(group.Name, group.Colour, index)),
            StripChart strips => strips.Rows.SelectMany(row => row.Stretches).Select(band => Area(band.Label, band.Colour, 0)),
            WheelChart wheel => wheel.Sectors.Select(band => Area(band.Label, band.Colour, 0)),
            _ => [],
        };
        return [.. keys.Where(key => key.Name != "").DistinctBy(key => key.Name)];
    }

    public void Draw(IRenderContext canvas)
    {
        foreach (var (row, line) in _lines.Index())
        {
            var x = (_widthPx - line.Sum(WidthOf) + SpacingPx) / 2;
            var y = LinePx * (row + 0.6);
            foreach (var key in line)
            {
                DrawSymbol(canvas, key, x, y);
                canvas.DrawText(
                    new ScreenPoint(x + SymbolPx + GapPx, y), key.Name, OxyColor.Parse(Palette.Ink), null, ChartText.SizePx,
                    verticalAlignment: VerticalAlignment.Middle);
                x += WidthOf(key);
            }
        }
    }

    private static double WidthOf(LegendKey key) => SymbolPx + GapPx + ChartText.WidthPx(key.Name) + SpacingPx;

    private static void DrawSymbol(IRenderContext canvas, LegendKey key, double x, double y)
    {
        if (key.Style is null)
        {
            var square = new OxyRect(x + SymbolPx - SquarePx, y - (SquarePx / 2), SquarePx, SquarePx);
            canvas.DrawRectangle(square, key.Colour, OxyColors.Undefined, 0, default);
        }
        else if (key.Style != TraceStyle.Points)
        {
            canvas.DrawLine([new(x, y), new(x + SymbolPx, y)], key.Colour, 2, default, key.Style == TraceStyle.Dashed ? [2.3, 1] : null);
        }

        if (key.Style is TraceStyle.Points or TraceStyle.LineAndPoints)
        {
            var dot = new OxyRect(x + ((SymbolPx - DotPx) / 2), y - (DotPx / 2), DotPx, DotPx);
            canvas.DrawEllipse(dot, key.Colour, OxyColors.Undefined, 0, default);
        }
    }
}
