using Biomech.Gateway.Viewer;
using Biomech.Hosting.Storage;
using Biomech.Testing;

namespace Biomech.Gateway.Tests;

public sealed class ViewerTests
{
    [Theory]
    [InlineData(0, 600, 50)]
    [InlineData(100, 400, 1000)]
    [InlineData(290, 310, 1000)]
    [InlineData(299.99, 300.01, 1000)]
    public async Task Outline_AtAnyZoom_KeepsOneSamplePeaksAtTheirTime(double fromS, double toS, int spans)
    {
        using var folder = new ScratchFolder();
        using var store = Stores.Sqlite(folder.PathOf("store.db"));
        var (values, cancellation) = (new double[1_200_000], TestContext.Current.CancellationToken);
        (values[600_001], values[600_002], values[600_003]) = (7, -3, double.NaN);
        var signal = await store.SaveSeriesAsync(
            "emg", "mV", (0, 2000), [("flat", new double[values.Length]), ("peak", values)], cancellation);
        signal.Scale = 2;

        var outline = await new SignalOverviews(new(store, TimeProvider.System)).OutlineAsync(signal, fromS, toS, spans, cancellation);

        var extremes = outline.Extremes[1].Where(float.IsFinite).ToList();
        Assert.Equal((-6, 14, 0), (extremes.Min(), extremes.Max(), outline.Extremes[0].Max()));
        var spanStartS = outline.StartS + (Array.IndexOf(outline.Extremes[1], 14) / 2 * outline.StepS);
        Assert.InRange(300.0005, spanStartS - 1e-9, spanStartS + outline.StepS);
        Assert.InRange(outline.Extremes[1].Length / 2, Math.Min(spans / 2, 40), spans + 2);
    }
}
