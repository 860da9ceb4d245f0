using System.Numerics.Tensors;
using Biomech.Formats.Readers;
using Biomech.Numerics.Filters;
using Biomech.Testing;
using MathNet.Numerics.Statistics;
using static Biomech.Testing.Results;

namespace Biomech.EndToEnd.Tests.Sources;

public class SharedArrayTests
{
    private const double GaussianLogCosh = 0.374567;

    [Fact]
    public async Task SimulatedForearm_RecoversEachMuscleAndBeatsChance()
    {
        using var folder = new ScratchFolder();
        var study = SharedData.PathOf("studies/simulated-forearm");

        await Command.SucceedAsync("run", study, "--out", folder.Root);

        var results = new Results(folder.Root);
        var (emg, truth) = (RecordingFile.Read($"{study}/run1.mat").Channels, RecordingFile.Read($"{study}/run1_truth.mat").Channels);
        var unmixing = results.Columns("recordings/run1/unmixing.csv");
        var matches = results.Rows("recordings/run1/muscles.csv").ConvertAll(row =>
        {
            var source = SectionFilter.ZeroPhase(
                Butterworth.HighPass(4, 5, 1000), Mixed(emg.Select(channel => channel.Values), unmixing[row["component"]]));
            return Math.Abs(Correlation.Pearson(source, truth.Single(muscle => muscle.Name == row["muscle"]).Values));
        });
        var rows = Enumerable.Range(1, 3).SelectMany(run => results.Rows($"recordings/run{run}/muscles.csv")).ToList();
        var (heldOut, p) = (rows.Min(row => Number(row["r_held_out"])), rows.Max(row => Number(row["p_null"])));
        TestContext.Current.TestOutputHelper.WriteLine(
            $"|r| from {matches.Min():0.000}, held out from {heldOut:0.000}, p up to {p:0.0000}");
        Assert.Equal((6, 18), (matches.Count, rows.Count));
        Assert.InRange(matches.Min(), 0.95, 1);
        Assert.InRange(heldOut, 0.85, 1);
        Assert.InRange(p, 0, 0.05);

        // While a muscle works, its component is as peaked as the true source.
        var outcomes = results.Rows("outcomes.csv").Where(row => row["recording"] == "run1").ToLookup(row => row["measure"]);
        int SampleAt(string moment, string task) =>
            (int)Math.Round(1000 * Number(outcomes[moment].Single(row => row["task"] == task)["value"]));
        var kurtoses = (
            from row in outcomes["source_kurtosis"]
            let source = truth.Single(muscle => muscle.Name == row["target"]).Values
            let part = source[SampleAt("contraction_onset", row["task"])..SampleAt("contraction_offset", row["task"])]
            where part.RootMeanSquare() > source.RootMeanSquare()
            select (Found: Number(row["value"]), True: part.PopulationKurtosis())).ToList();
        Assert.InRange(kurtoses.Average(one => Math.Abs(one.Found - one.True)) / kurtoses.Average(one => one.True), 0, 0.2);
    }

    // A recording of Moin et al. (2018). The contrast is that of scikit-learn's default fit: tests/benchmarks/peers/separation.py.
    [Fact]
    public async Task RealGrid_ReachesScikitLearnsContrastAndRemixes()
    {
        const double peerContrast = 1.404687;
        using var folder = new ScratchFolder();
        var study = folder.Write("study.yaml", $$"""
            name: grid
            participants: [{id: P01, site: lab}]
            recordings:
              - id: grid
                participant: P01
                files:
                  - path: '{{SharedData.PathOf("data/hdemg-forearm-flexemg/001-Session1Train/001-001.mat")}}'
                    rate_hz: 1000
                    signals: [{kind: emg_array, from: 'raw[1:64]', unit: counts}]
            """);

        await Command.SucceedAsync(
            "run", study, "--out", folder.PathOf("out"), "--series", "--set", "emg-processing.array.export_series=true");

        var results = new Results(folder.PathOf("out"));
        List<double[]> Columns(string name) => [.. results.Columns($"recordings/grid/{name}.csv").Values.Skip(1)];
        var (sources, channels, mixing) = (Columns("sources"), Columns("array"), Columns("mixing"));
        var contrast = sources.Sum(source => Math.Pow(source.Average(y => Math.Log(Math.Cosh(y))) - GaussianLogCosh, 2));
        var error = channels.Select((channel, index) =>
            TensorPrimitives.Distance<double>(channel, Mixed(sources, mixing.Select(weights => weights[index]), channel.Average()))
            / TensorPrimitives.Norm<double>(channel)).Max();
        TestContext.Current.TestOutputHelper.WriteLine($"Contrast {contrast:0.00000} against {peerContrast}, remixing error {error:0.0e0}");
        Assert.Equal(64, sources.Count);
        Assert.InRange(contrast / peerContrast, 0.999, 1.05);
        Assert.InRange(error, 0, 1e-6);
    }

    private static double[] Mixed(IEnumerable<double[]> signals, IEnumerable<double> weights, double offset = 0)
    {
        var sum = Array.ConvertAll(signals.First(), _ => offset);
        foreach (var (signal, weight) in signals.Zip(weights))
        {
            TensorPrimitives.MultiplyAdd(signal, weight, sum, sum);
        }

        return sum;
    }
}
