using Biomech.Contracts.V1;
using Biomech.Report.Charts;
using Biomech.Report.Documents;

namespace Biomech.Report.Sections.Sources;

/// <summary>The charts that the pages on arrays and their sources share.</summary>
internal static class SourceCharts
{
    public const string Time = "Time (s)";
    public const int PanelHeightPx = 190;

    /// <summary>The level at which a match is highlighted as beating chance.</summary>
    public const double Alpha = 0.05;

    private const int StackRowPx = 24;

    // In rows, so that neighbouring signals seldom touch.
    private const double StackedPeak = 0.6;

    // The prediction is drawn a little lower than the envelope, which reaches 1.
    private const double PredictedPeak = 0.8;

    public static string Number(double value, string format = "0.00") => double.IsFinite(value) ? value.ToString(format, null) : "";

    public static string Probability(double p) => double.IsFinite(p) ? Statistics.Wording.P(p) : "";

    public static double Mean(IEnumerable<double> values) => values.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();

    public static TextCell FlagCell(IEnumerable<string> flags) =>
        new TextCell(string.Join(", ", flags.Select(Statistics.Wording.FlagInWords))).DoubtfulIf(flags.Any());

    public static Trace Line(this Thumbnail signal, string name, string colour, TraceStyle style = TraceStyle.Line) =>
        new(name, [.. signal.Values.Select((_, point) => signal.TimeOf(point))], [.. signal.Values.Select(value => (double)value)], colour,
            style);

    /// <summary>A time plot with the tasks shaded and named, and lines at the onsets and offsets that force gave.</summary>
    public static XyChart InTime(string title, ChartAxis y, IEnumerable<Trial> trials, params IReadOnlyList<Trace> traces)
    {
        var marksS = trials.Where(trial => trial.MarksS.Count > 0).SelectMany(trial => new[] { trial.OnsetS, trial.OffsetS });
        return new(Time, y, traces)
        {
            Title = title,
            HeightPx = PanelHeightPx,
            Bands = [.. trials.Select(trial => new Band(trial.StartS, trial.EndS, trial.Task))],
            VerticalRules = [.. marksS.Select(timeS => new Rule(timeS, Colour: Palette.Muted))],
        };
    }

    /// <summary>Signals above each other, the first on top, on one scale or each on its own.</summary>
    public static XyChart Stack(string title, IReadOnlyList<Thumbnail> signals, IEnumerable<Trial> trials, bool oneScale)
    {
        static double Peak(Thumbnail signal) => signal.Values.Where(float.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();

        var traces = signals.Reverse().Select((signal, row) =>
        {
            var scale = StackedPeak / Math.Max(oneScale ? signals.Max(Peak) : Peak(signal), 1e-30);
            return signal.Line("", Palette.Indigo, TraceStyle.Thin) with { Y = [.. signal.Values.Select(value => row + (scale * value))] };
        });
        return InTime(title, new ChartAxis("", -1, signals.Count + 0.2), trials, [.. traces]) with
        {
            RowLabels = [.. signals.Reverse().Select(signal => signal.Name)],
            HeightPx = 100 + (StackRowPx * signals.Count),
        };
    }

    /// <summary>The chosen envelope over the prediction, which is drawn to the same height.</summary>
    public static XyChart Match(string title, IdentifiedMuscle muscle, IEnumerable<Trial> contractions)
    {
        var predicted = muscle.Predicted.Line("Predicted", Palette.Ink, TraceStyle.Dashed);
        var peak = predicted.Y.Where(double.IsFinite).DefaultIfEmpty(1).Max();
        predicted = predicted with { Y = [.. predicted.Y.Select(level => PredictedPeak * level / peak)] };
        return InTime(
            title, new ChartAxis("Envelope (a.u.)", 0, 1.15), contractions, muscle.Envelope.Line("Component", Palette.Green), predicted);
    }

    /// <summary>A component's weight on each electrode of the array; NaN on those that were left out.</summary>
    public static double[] WeightsByElectrode(SeparatedSources sources, int component, int electrodes)
    {
        var mixing = sources.Components[component - 1].Mixing;
        var peak = mixing.Max(Math.Abs);
        return [.. Enumerable.Range(1, electrodes).Select(sources.Channels.IndexOf)
            .Select(row => row < 0 ? double.NaN : mixing[row] / peak)];
    }

    /// <summary>One line for each band, against the position around the limb; one line in all for an array without bands.</summary>
    public static XyChart AroundTheLimb(string title, double[] weights, int bandSize)
    {
        static Trace Line(string name, double[] values) =>
            new(name, [.. values.Select((_, place) => place + 1.0)], values, Style: TraceStyle.LineAndPoints);
        var axis = "Channel";
        Trace[] traces = [Line("", weights)];
        if (bandSize > 0)
        {
            string NameOf(double[] band, int index) => $"Channels {(index * bandSize) + 1}-{(index * bandSize) + band.Length}";
            axis = "Electrode around the band";
            traces = [.. weights.Chunk(bandSize).Select((band, index) => Line(NameOf(band, index), band))];
        }

        return new XyChart(axis, "Relative weight", traces)
        {
            Title = title,
            HeightPx = PanelHeightPx,
            HorizontalRules = [new Rule(0, Colour: Palette.Muted)],
        };
    }
}
