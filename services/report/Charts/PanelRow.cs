using OxyPlot;

namespace Biomech.Report.Charts;

/// <summary>Panels side by side, with their legends: the part of a figure that is never split between pages.</summary>
internal sealed class PanelRow
{
    private readonly Chart[] _panels;
    private readonly double _panelWidthPx;
    private readonly bool _isAligned;
    private readonly Legend? _shared;
    private readonly Legend[] _own;

    private PanelRow(Chart[] panels, int columns, double widthPx, Legend? shared, bool hasOwnLegends)
    {
        _panels = panels;
        _panelWidthPx = widthPx / columns;
        _isAligned = columns == 1;
        _shared = shared;
        _own = hasOwnLegends ? Array.ConvertAll(panels, panel => new Legend(Legend.KeysOf(panel), _panelWidthPx)) : [];
    }

    public double HeightPx => LegendHeightPx + _panels.Max(panel => panel.HeightPx);

    private double LegendHeightPx => _shared?.HeightPx ?? _own.Select(legend => legend.HeightPx).DefaultIfEmpty().Max();

    /// <summary>One legend heads the whole figure, unless a name or a colour means different things in different panels.</summary>
    public static List<PanelRow> Arrange(IReadOnlyList<Chart> panels, int columns, double widthPx)
    {
        columns = Math.Max(columns, 1);
        var named = panels.Select(Legend.KeysOf).ToList();
        var keys = named.SelectMany(own => own).DistinctBy(key => (key.Name, key.Colour)).ToList();
        var isShared = named.Count(own => own.Count > 0) > 1 && keys.DistinctBy(key => key.Name).Count() == keys.Count
            && named.Exists(own => own.Count == keys.Count);
        return
        [
            .. panels.Chunk(columns).Select((row, index) =>
                new PanelRow(row, columns, widthPx, isShared && index == 0 ? new Legend(keys, widthPx) : null, !isShared)),
        ];
    }

    public void Draw(Canvas canvas, double topPx)
    {
        canvas.Origin = new ScreenVector(0, topPx);
        _shared?.Draw(canvas);
        foreach (var (column, panel) in _panels.Index())
        {
            canvas.Origin = new ScreenVector(column * _panelWidthPx, topPx + (_shared is null ? 0 : LegendHeightPx));
            Plots.Draw(panel, canvas, _panelWidthPx, _isAligned);
            canvas.Origin += new ScreenVector(0, panel.HeightPx - 4);
            _own.ElementAtOrDefault(column)?.Draw(canvas);
        }
    }
}
