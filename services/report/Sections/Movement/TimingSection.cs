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
        blocks.AddRange(await MarksAsync(context.Store, timeline, details, cancellation));
        blocks.AddRange(await DetectionsAsync(context.Store, timeline, details, cancellation));
        blocks.AddRange(await StrokesAsync(context.Store, timeline, details, cancellation));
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
        var (kind, percent) = (cells[1].Text, cells[5].Number);
        var (doubtful, bad) = kind == "marker" ? (15, 40) : (2, 15);
        return
        [
            signals, kind, Number(cells[2].Number, "0.###"), Number(cells[3].Number, "0.00"), Number(cells[4].Number, "0.00"),
            new(Number(percent, "0.##"), percent > bad ? Emphasis.Bad : percent > doubtful ? Emphasis.Doubtful : Emphasis.None),
            Number(cells[6].Number, "0"), Number(cells[7].Number, "0"),
        ];
    }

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

    private static async Task<IEnumerable<Block>> MarksAsync(
        IChunkStore store, StepOutput timeline, TimelineDetails details, CancellationToken cancellation)
    {
        var panels = new List<Chart>();
        var (startS, endS) = (timeline.Signals.Min(signal => signal.StartS), timeline.Signals.Max(signal => signal.EndS));
        foreach (var signal in timeline.Signals.Where(signal => details.Clocks.Count > 0
            && signal.Kind is SignalKind.Sync or SignalKind.Counter))
        {
            // A pulse train is too dense to draw; how often it changes shows its pauses.
            var values = (await store.LoadAsync(signal, cancellation))[0];
            var (size, isSync) = (Math.Max(1, (int)(0.05 * signal.RateHz)), signal.Kind == SignalKind.Sync);
            double[] drawn = [.. values.Chunk(size).Select(block => isSync ? block.Max() - block.Min() : block[0])];
            panels.Add(new XyChart(new ChartAxis(Time, startS, endS), isSync ? "Swing in 50 ms (a.u.)" : "Count",
                [Trace.Sampled("", signal.StartS, signal.RateHz / size, drawn, Palette.Ink)])
            {
                Title = signal.Name,
                HeightPx = 170,
                Bands = [.. timeline.Trials.Where(trial => !trial.IsCalibration).Select(trial => new Band(trial.StartS, trial.EndS))],
            });
        }

        return panels.Count == 0 ? [] : [new Figure("The sync signal and the counter on one clock, with the trials shaded.", panels)];
    }

    private static async Task<IEnumerable<Block>> DetectionsAsync(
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

        return panels.Count == 0 ? [] : [new Figure(
            "The first movement of each task, shaded from onset to offset. The vertical lines are the anchors.", panels) { Columns = 2 }];
    }

    private static async Task<IEnumerable<Block>> StrokesAsync(
        IChunkStore store, StepOutput timeline, TimelineDetails details, CancellationToken cancellation)
    {
        var panels = new List<Chart>();
        foreach (var set in details.Sets.Take(6))
        {
            var signal = timeline.Signals.First(signal => signal.Kind == set.Kind && signal.Name == set.Sensor);
            var speed = Between("", signal, await SpeedAsync(store, signal, cancellation), set.StartS, set.EndS, Palette.Ink, 800);
            panels.Add(new XyChart(Time, signal.Kind == SignalKind.Marker ? "Speed (mm/s)" : "Angular speed (°/s)", [speed])
            {
                Title = $"{set.Task}, {set.Sensor}",
                HeightPx = PanelHeightPx,
                Bands = [.. timeline.Trials.Where(trial => trial.StartS >= set.StartS && trial.StartS < set.EndS)
                    .Select(trial => new Band(trial.StartS, trial.EndS))],
            });
        }

        return panels.Count == 0 ? [] : [new Figure("The strokes that were found in each set, shaded.", panels)];
    }

    private static async Task<double[]> SpeedAsync(IChunkStore store, Signal signal, CancellationToken cancellation)
    {
        var axes = Array.ConvertAll(await store.LoadAsync(signal, cancellation), values => signal.Kind == SignalKind.Gyr
            ? Array.ConvertAll(values, double.RadiansToDegrees)
            : Differences.Central(values, signal.RateHz * (signal.Kind == SignalKind.Marker ? 1000 : 1)));
        return Magnitude.Of(axes);
    }
}
