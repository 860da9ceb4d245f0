namespace Biomech.Report.Charts;

/// <param name="Label">The quantity with its unit, such as "Angle (°)".</param>
internal sealed record ChartAxis(string Label, double? Minimum = null, double? Maximum = null)
{
    public bool Logarithmic { get; init; }

    public static implicit operator ChartAxis(string label) => new(label);
}

/// <summary>A dashed line across the chart at one value, such as a target or an event.</summary>
internal sealed record Rule(double At, string Label = "", string Colour = Palette.Ink);

/// <summary>A shaded stretch of the x axis, such as a trial.</summary>
internal sealed record Band(double From, double To, string Label = "", string Colour = Palette.Muted);

/// <summary>What to draw, independent of the plotting library. NaN is a missing value everywhere.</summary>
internal abstract record Chart(ChartAxis X, ChartAxis Y)
{
    public string Title { get; init; } = "";

    public int HeightPx { get; init; } = 260;

    public IReadOnlyList<Rule> HorizontalRules { get; init; } = [];

    public IReadOnlyList<Rule> VerticalRules { get; init; } = [];

    public IReadOnlyList<Band> Bands { get; init; } = [];
}

internal enum TraceStyle
{
    Line,
    Dashed,
    Thin,
    Points,
    LineAndPoints,
}

/// <param name="Name">For the legend; empty for none.</param>
/// <param name="Colour">From <see cref="Palette"/>; by default the next of its series colours.</param>
internal sealed record Trace(
    string Name, IReadOnlyList<double> X, IReadOnlyList<double> Y, string? Colour = null, TraceStyle Style = TraceStyle.Line)
{
    /// <summary>A shaded range around the trace, such as a standard deviation.</summary>
    public (IReadOnlyList<double> Low, IReadOnlyList<double> High)? Spread { get; init; }

    /// <summary>A line that has to share its default colour with an earlier one is dashed.</summary>
    public TraceStyle StyleAt(int index) =>
        Colour is null && Style == TraceStyle.Line && Palette.IsRepeated(index) ? TraceStyle.Dashed : Style;

    /// <summary>A regularly sampled signal. However long, it is thinned for drawing without losing its peaks.</summary>
    public static Trace Sampled(string name, double startX, double samplesPerUnit, IReadOnlyList<double> values, string? colour = null)
    {
        var kept = Decimation.Keep(values);
        return new Trace(
            name, [.. kept.Select(index => startX + (index / samplesPerUnit))], [.. kept.Select(index => values[index])], colour);
    }
}

/// <summary>Time courses, angle-angle plots, scatter plots and fitted lines.</summary>
internal sealed record XyChart(ChartAxis X, ChartAxis Y, IReadOnlyList<Trace> Traces) : Chart(X, Y)
{
    /// <summary>Names in place of the y values 0, 1, 2..., for stacked channels and forest plots.</summary>
    public IReadOnlyList<string> RowLabels { get; init; } = [];
}

/// <param name="Values">One for each category.</param>
internal sealed record BarGroup(string Name, IReadOnlyList<double> Values, string? Colour = null)
{
    /// <summary>The ends of each bar's error line.</summary>
    public IReadOnlyList<(double Low, double High)> Errors { get; init; } = [];
}

/// <summary>A labelled bracket between two bars or boxes, such as significance stars.</summary>
internal sealed record Bracket((int Category, int Group) From, (int Category, int Group) To, string Label, string Colour = Palette.Ink);

internal sealed record BarChart(ChartAxis X, ChartAxis Y, IReadOnlyList<string> Categories, IReadOnlyList<BarGroup> Groups) : Chart(X, Y)
{
    public IReadOnlyList<Bracket> Brackets { get; init; } = [];
}

/// <param name="Samples">The values in each category.</param>
internal sealed record BoxGroup(string Name, IReadOnlyList<IReadOnlyList<double>> Samples, string? Colour = null);

/// <summary>
/// Median and quartiles, whiskers to the furthest value within 1.5 interquartile ranges, and the values of small samples.
/// </summary>
internal sealed record BoxChart(ChartAxis X, ChartAxis Y, IReadOnlyList<string> Categories, IReadOnlyList<BoxGroup> Groups) : Chart(X, Y)
{
    public IReadOnlyList<Bracket> Brackets { get; init; } = [];
}

/// <summary>A matrix in colour, first row on top. Without column labels, the columns span the x axis's range.</summary>
/// <param name="Scale">The coloured quantity. A range on both sides of zero gets a diverging palette.</param>
internal sealed record HeatMap(
    ChartAxis X, ChartAxis Y, ChartAxis Scale, IReadOnlyList<string> RowLabels, IReadOnlyList<IReadOnlyList<double>> Rows)
    : Chart(X, Y)
{
    public IReadOnlyList<string> ColumnLabels { get; init; } = [];
}

/// <summary>A matrix as filled contours from blue to red, first row at the bottom. The columns span the x axis's range.</summary>
/// <param name="Scale">The coloured quantity. Values below its minimum stay blank.</param>
internal sealed record ContourMap(
    ChartAxis X, ChartAxis Y, ChartAxis Scale, IReadOnlyList<string> RowLabels, IReadOnlyList<IReadOnlyList<double>> Rows)
    : Chart(X, Y);

/// <summary>Rows of coloured stretches, first row on top, such as coordination phases. The stretches' labels make the legend.</summary>
internal sealed record StripChart(ChartAxis X, ChartAxis Y, IReadOnlyList<(string Label, IReadOnlyList<Band> Stretches)> Rows)
    : Chart(X, Y);

/// <summary>Scores on spokes, one for each category, from the scale's minimum at the centre to its maximum at the rim.</summary>
internal sealed record RadarChart(ChartAxis Scale, IReadOnlyList<string> Categories, IReadOnlyList<BarGroup> Groups) : Chart("", Scale);

/// <summary>A ring of coloured sectors, in degrees anticlockwise from the x axis. The sectors' labels make the legend.</summary>
internal sealed record WheelChart(ChartAxis X, ChartAxis Y, IReadOnlyList<Band> Sectors) : Chart(X, Y);
