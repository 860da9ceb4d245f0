using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.Report.Charts;
using Biomech.Report.Sections.Statistics;
using static Biomech.Report.Sections.Movement.MovementCharts;

namespace Biomech.Report.Sections.Movement;

/// <summary>A series in memory, by channel name.</summary>
internal sealed record Channels(Signal Series, IReadOnlyDictionary<string, double[]> Values)
{
    private const int PointsOfATrial = 300;

    public static async Task<Channels> LoadAsync(IChunkStore store, Signal series, CancellationToken cancellation) =>
        new(series, series.Channels.Zip(await store.LoadAsync(series, cancellation)).DistinctBy(channel => channel.First).ToDictionary());

    /// <summary>Those of the named channels that there are.</summary>
    public XyChart Chart(string title, ChartAxis y, IReadOnlyList<string> names, double startS, double endS, int points) => new(
        new ChartAxis(Time, startS, endS),
        y,
        [.. names.Where(Values.ContainsKey)
            .Select(name => Between(Wording.TitleOf(name), Series, Values[name], startS, endS, ColourAmong(names, name), points))])
    { Title = title };

    public XyChart During(string title, ChartAxis y, IReadOnlyList<string> names, MeasuredTrial trial) =>
        Chart(title, y, names, trial.StartS, trial.EndS, PointsOfATrial);
}
