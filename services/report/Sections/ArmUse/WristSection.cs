using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Numerics;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Pages;

namespace Biomech.Report.Sections.ArmUse;

/// <summary>One wrist's counts over its whole recording, and where each rule takes it for unworn.</summary>
internal sealed class WristSection : ISection
{
    private const double SecondsPerHour = 3600;
    private const int MostPoints = 600;

    public StepScope Scope => StepScope.Recording;

    public int Order => 240;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var output = await context.FindOutputAsync(context.UpstreamAt(Scope), ArmUseSteps.Wrist, cancellation);
        if (output?.SeriesNamed("activity_counts") is not { } series)
        {
            return null;
        }

        var counts = Magnitude.Of(await context.Store.LoadAsync(series, cancellation));
        var binS = 1 + ((counts.Length - 1) / MostPoints);
        double[] means = [.. counts.Chunk(binS).Select(bin => bin.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average())];
        var time = new ChartAxis("Time (h)", series.StartS / SecondsPerHour, series.EndS / SecondsPerHour);
        var trace = Trace.Sampled("", series.StartS / SecondsPerHour, SecondsPerHour / binS, means, Palette.Ink);
        var rules = output.Tables[0].Rows.GroupBy(row => row.Cells[0].Text, row => Unworn(row.Cells[1], row.Cells[2]));
        var chart = new XyChart(time, new ChartAxis("Counts a second", 0), [trace]) { HeightPx = 200 };
        var panels = rules.Select(rule => chart with { Title = $"Shaded: unworn by the rule {rule.Key}", Bands = [.. rule] })
            .DefaultIfEmpty(chart with { Title = "Neither rule finds the sensor unworn" });
        return new Section("Wrist activity",
        [
            new Figure($"The vector length of the activity counts, averaged over {binS} s.", [.. panels]),
            new Links(PagePaths.LinkTo(context.Recording.Participant)) { Label = "Arm use by day" },
        ]);
    }

    private static Band Unworn(Cell startS, Cell endS) => new(startS.Number / SecondsPerHour, endS.Number / SecondsPerHour);
}
