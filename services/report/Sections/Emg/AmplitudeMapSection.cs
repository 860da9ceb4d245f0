using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;

namespace Biomech.Report.Sections.Emg;

/// <summary>Where on a grid each task's activity lies.</summary>
internal sealed class AmplitudeMapSection : ISection
{
    public StepScope Scope => StepScope.Recording;

    public int Order => 330;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var output = await context.FindOutputAsync(context.UpstreamAt(Scope), EmgArraySteps.Maps, cancellation);
        if (output?.DetailsAs<AmplitudeMaps>() is not { Tasks.Count: > 0 } maps)
        {
            return null;
        }

        var highest = maps.Tasks.SelectMany(map => map.Rms).Where(double.IsFinite).Max();
        var scale = new ChartAxis(OutcomeCharts.WithUnit("RMS", maps.Unit), 0, highest);
        var figure = new Figure(
            "Each electrode's RMS amplitude, as the mean over a task's repetitions, on one scale. Titles give the centre's row and column.",
            [.. maps.Tasks.Select(map => Panel(map, maps.Columns, scale))]);
        return new Section("Amplitude maps", [figure with { Columns = 2 }]);
    }

    private static HeatMap Panel(AmplitudeMap map, int columns, ChartAxis scale)
    {
        static List<string> Numbers(int count) => [.. Enumerable.Range(1, count).Select(number => $"{number}")];
        var rows = map.Rms.Chunk(columns).ToList();
        return new HeatMap("Column", "Row", scale, Numbers(rows.Count), rows)
        {
            Title = $"{map.Task}: centre {map.CentreRow:0.0}, {map.CentreColumn:0.0}",
            ColumnLabels = Numbers(columns),
            HeightPx = Math.Max(200, 110 + (16 * rows.Count)),
        };
    }
}
