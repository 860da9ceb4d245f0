using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.Report.Charts;

namespace Biomech.Report.Sections.Movement;

/// <summary>A series in memory, by channel name.</summary>
internal sealed record Channels(Signal Series, IReadOnlyDictionary<string, double[]> Values)
{
    public static async Task<Channels> LoadAsync(IChunkStore store, Signal series, CancellationToken cancellation) =>
        new(series, series.Channels.Zip(await store.LoadAsync(series, cancellation)).DistinctBy(channel => channel.First).ToDictionary());

    /// <summary>Those of the named channels that there are. Each keeps its colour wherever the same names are drawn.</summary>
    public XyChart Chart(string title, ChartAxis y, IEnumerable<string> names, double startS, double endS, int points) => new(
        new ChartAxis(MovementCharts.Time, startS, endS),
        y,
        [
            .. names.Index().Where(name => Values.ContainsKey(name.Item)).Select(name =>
                MovementCharts.Between(MovementCharts.Words(name.Item), Series, Values[name.Item], startS, endS, Palette.Series(name.Index),
                    points)),
        ])
    { Title = title };

    public XyChart During(string title, ChartAxis y, IEnumerable<string> names, MeasuredTrial trial) =>
        Chart(title, y, names, trial.StartS, trial.EndS, 120);
}
