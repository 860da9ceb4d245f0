using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Numerics;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using static Biomech.Report.Sections.Movement.MovementCharts;

namespace Biomech.Report.Sections.Movement;

/// <summary>What the synchronizer did: lost samples, clocks, and where it found the movements.</summary>
internal sealed class TimingSection : ISection
{
    // The synchronizer's limits. Markers have wider ones, since cameras often lose sight of them.
    private const double DoubtfulLossPercent = 2, BadLossPercent = 15;
    private const double DoubtfulMarkerLossPercent = 15, BadMarkerLossPercent = 40;

    private const double SyncBlockS = 0.05;
    private const int MostSets = 6, PointsOfASet = 800;

    public StepScope Scope => StepScope.Recording;

    public int Order => 100;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        if (await context.FindOutputAsync(context.UpstreamAt(Scope), SynchronizerSteps.Timeline, cancellation) is not { } timeline)
        {
            return null;
        }

        var details = timeline.DetailsAs<TimelineDetails>();
        List<Block> blocks = [Losses(timeline), .. Clocks(details)];
        blocks.AddFigure(await MarksAsync(context.Store, timeline, details, cancellation));
        blocks.AddFigure(await DetectionsAsync(context.Store, timeline, details, cancellation));
        blocks.AddFigure(await StrokesAsync(context.Store, timeline, details, cancellation));
        return new Section("Timing", blocks) { Folded = timeline.Quality.All(check => check.Verdict == Verdict.Good) };
    }

    private static TextTable Losses(StepOutput timeline)
    {
        var rows = timeline.Tables.First(table => table.Name == "sample_loss").Rows.Select(row => row.Cells)
            .GroupBy(cells => string.Join('\0', cells.Skip(1)))
            .Select(alike => (Names: alike.Select(cells => cells[0].Text), Cells: alike.First()));
        return new TextTable(
            "Signals on the first clock, and their lost samples.",
            ["Signals", "Kind", "Rate (Hz)", "From (s)", "To (s)", "Lost (%)", "Gaps", "Left empty"],
            [.. rows.Select(row => LossRow(string.Join(", ", row.Names), [.. row.Cells]))]);
    }

    private static TextCell[] LossRow(string signals, Cell[] cells)
    {
        var kind = cells[1].Text;
        var percent = cells[5].Number;
        return
        [
            signals, kind, Number(cells[2].Number, "0.###"), Number(cells[3].Number, "0.00"), Number(cells[4].Number, "0.00"),
            new(Number(percent, "0.##"), LossEmphasis(percent, isMarker: kind == "marker")),
            Number(cells[6].Number, "0"), Number(cells[7].Number, "0"),
        ];
    }

    private static Emphasis LossEmphasis(double percent, bool isMarker) => (isMarker, percent) switch
    {
        (true, > BadMarkerLossPercent) or (false, > BadLossPercent) => Emphasis.Bad,
        (true, > DoubtfulMarkerLossPercent) or (false, > DoubtfulLossPercent) => Emphasis.Doubtful,
        _ => Emphasis.None,
    };

    private static IEnumerable<Block> Clocks(TimelineDetails details)
    {
        static TextCell[] Row(ClockTie tie) =>
        [
            tie.Clock, tie.Method, Number(tie.OffsetS, "0.0000"), tie.HasDriftPpm ? Number(tie.DriftPpm, "0") : "not measured",
            $"{tie.MarksS.Count}",
        ];

        if (details.Clocks.Count > 0)
        {
            yield return new TextTable(
                "How each further clock was tied to the first.",
                ["Clock", "Method", "Offset (s)", "Drift (ppm)", "Marks"],
                [.. details.Clocks.Select(Row)]);
        }

        if (details.Clocks.Where(tie => tie.MarksS.Count > 2).ToList() is { Count: > 0 } fitted)
        {
            var traces = fitted.Select(
                tie => new Trace(tie.Clock, tie.MarksS, [.. tie.ResidualsS.Select(seconds => 1000 * seconds)], Style: TraceStyle.Points));
            var chart = new XyChart(Time, "Residual (ms)", [.. traces])
            {
                HeightPx = PanelHeightPx,
                HorizontalRules = [new Rule(0, Colour: Palette.Muted)],
            };
            yield return new Figure("What the fitted offset and drift leave at each shared mark.", chart);
        }
    }

    private static async Task<Figure> MarksAsync(
        IChunkStore store, StepOutput timeline, TimelineDetails details, CancellationToken cancellation)
    {
        var panels = new List<Chart>();
        var startS = timeline.Signals.Min(signal => signal.StartS);
        var endS = timeline.Signals.Max(signal => signal.EndS);
        foreach (var signal in timeline.Signals.Where(signal => details.Clocks.Count > 0
            && signal.Kind is SignalKind.Sync or SignalKind.Counter))
        {
            // A pulse train is too dense to draw; how often it changes shows its pauses.
            var values = (await store.LoadAsync(signal, cancellation))[0];
            var size = Math.Max(1, (int)(SyncBlockS * signal.RateHz));
            var isSync = signal.Kind == SignalKind.Sync;
            double[] drawn = [.. values.Chunk(size).Select(block => isSync ? block.Max() - block.Min() : block[0])];
            panels.Add(new XyChart(new ChartAxis(Time, startS, endS), isSync ? "Swing in 50 ms (a.u.)" : "Count",
                [Trace.Sampled("", signal.StartS, signal.RateHz / size, drawn, Palette.Ink)])
            {
                Title = signal.Name,
                HeightPx = 170,
                Bands = [.. timeline.Trials.Where(trial => !trial.IsCalibration).Select(trial => new Band(trial.StartS, trial.EndS))],
            });
        }

        return new Figure("The sync signal and the counter on one clock, with the trials shaded.", panels);
    }

    private static async Task<Figure> DetectionsAsync(
        IChunkStore store, StepOutput timeline, TimelineDetails details, CancellationToken cancellation)
    {
        var panels = new List<Chart>();
        foreach (var found in details.Detections.DistinctBy(found => found.Task))
        {
            var trial = timeline.Trials.First(trial => trial.Task == found.Task && trial.Repetition == found.Repetition);
            var gyroscope = timeline.Signals.First(signal => signal.Kind == SignalKind.Gyr && signal.Name == found.Sensor);
            var speed = Between("", gyroscope, await SpeedAsync(store, gyroscope, cancellation), trial.StartS, trial.EndS, Palette.Ink);
            panels.Add(new XyChart(Time, "Angular speed (°/s)", [speed])
            {
                Title = $"{found.Task}, {found.Sensor}",
                HeightPx = PanelHeightPx,
                Bands = [new Band(trial.OnsetS, trial.OffsetS, Colour: Palette.Green)],
                VerticalRules = [new Rule(found.FirstAnchorS), new Rule(found.LastAnchorS)],
                HorizontalRules = [new Rule(found.ThresholdDegS, Colour: Palette.Muted)],
            });
        }

        return new Figure(
            "The first movement of each task, shaded from onset to offset. The vertical lines are the anchors.", panels)
        { Columns = 2 };
    }

    private static async Task<Figure> StrokesAsync(
        IChunkStore store, StepOutput timeline, TimelineDetails details, CancellationToken cancellation)
    {
        var panels = new List<Chart>();
        foreach (var set in details.Sets.Take(MostSets))
        {
            var signal = timeline.Signals.First(signal => signal.Kind == set.Kind && signal.Name == set.Sensor);
            var speed = Between("", signal, await SpeedAsync(store, signal, cancellation), set.StartS, set.EndS, Palette.Ink, PointsOfASet);
            panels.Add(new XyChart(Time, signal.Kind == SignalKind.Marker ? "Speed (mm/s)" : "Angular speed (°/s)", [speed])
            {
                Title = $"{set.Task}, {set.Sensor}",
                HeightPx = PanelHeightPx,
                Bands = [.. timeline.Trials.Where(trial => trial.StartS >= set.StartS && trial.StartS < set.EndS)
                    .Select(trial => new Band(trial.StartS, trial.EndS))],
            });
        }

        return new Figure("The strokes that were found in each set, shaded.", panels);
    }

    private static async Task<double[]> SpeedAsync(IChunkStore store, Signal signal, CancellationToken cancellation)
    {
        const int millimetresPerMetre = 1000;
        var axes = Array.ConvertAll(await store.LoadAsync(signal, cancellation), values => signal.Kind switch
        {
            SignalKind.Gyr => Array.ConvertAll(values, double.RadiansToDegrees),
            SignalKind.Marker => Differences.Central(values, signal.RateHz * millimetresPerMetre),
            _ => Differences.Central(values, signal.RateHz),
        });
        return Magnitude.Of(axes);
    }
}
