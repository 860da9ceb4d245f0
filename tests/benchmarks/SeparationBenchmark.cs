using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Biomech.Contracts.V1;
using Biomech.Formats.Readers;
using Biomech.Numerics.Filters;
using Biomech.SourceSeparation.Kernels;
using Biomech.SourceSeparation.Separators;
using Biomech.Testing;
using Command = Biomech.Testing.Servers.Command;

namespace Biomech.Benchmarks;

/// <summary>One iteration, a whole fit and the zero-phase filter on 40 x 65,000, beside scikit-learn and SciPy, on all cores.</summary>
internal sealed class SeparationBenchmark : IBenchmark
{
    private static readonly Machine AllCores = new(Environment.ProcessorCount, CancellationToken.None);

    public string Name => "separation";

    public async Task RunAsync()
    {
        using var folder = new ScratchFolder();
        if (Environment.GetEnvironmentVariable("BIOMECH_TEST_SHARED") is { Length: > 0 } shared)
        {
            await CompareAsync("simulated-forearm", Path.Combine(shared, "studies/simulated-forearm/run1.mat"), folder);
        }

        await Command.SucceedAsync("simulate", "pitman", "--participants", "1", "--out", folder.Root);
        await CompareAsync("biomech simulate pitman", folder.PathOf("north/P01/forearm-01.mat"), folder);
    }

    private static async Task CompareAsync(string origin, string file, ScratchFolder folder)
    {
        var peer = await Peer.RunAsync("separation.py", "kernels", file, folder.PathOf("sources"));
        void Print(string work, string key, double seconds, string remark = "")
        {
            var peerSeconds = peer.GetProperty(key).GetDouble();
            Console.WriteLine(
                $"{origin}, {work}: {1000 * seconds:0.0} ms against {1000 * peerSeconds:0.0} ms, "
                + $"{peerSeconds / seconds:0.0} times as fast{remark}");
        }

        var raw = RecordingFile.Read(file).Channels.Where(channel => channel.Name.StartsWith("emg", StringComparison.Ordinal))
            .Select(channel => channel.Values).ToArray();
        var filtered = Array.ConvertAll(raw, channel => new double[channel.Length]);
        void Filter(Biquad[] sections)
        {
            foreach (var (source, target) in raw.Zip(filtered))
            {
                source.CopyTo(target, 0);
            }

            ChannelBankFilter.ZeroPhaseInPlace(sections, filtered, AllCores.Threads);
        }

        Print("band-pass", "filter", Timing.MedianSeconds(() => Filter(Butterworth.BandPass(4, 20, 450, 1000))));

        Filter(Butterworth.HighPass(4, 5, 1000));
        var channels = Array.ConvertAll(filtered, channel => Array.ConvertAll(channel, value => (float)value));
        using var data = new SampleBlocks(channels.Length, channels[0].Length);
        SeparatedSources Fit(SourceSeparationSettings settings)
        {
            foreach (var (row, channel) in channels.Index())
            {
                data.Write(row, channel);
            }

            data.Centre();
            return Separation.RunInPlace(data, settings, AllCores).Sources;
        }

        double Seconds(int iterations) => Timing.MedianSeconds(() => Fit(new() { Tolerance = 0, MaxIterations = iterations }));
        Print("one iteration", "iteration", (Seconds(60) - Seconds(10)) / 50);

        var seconds = Timing.MedianSeconds(() => Fit(new()));
        var components = Fit(new()).Components;
        var bytes = await File.ReadAllBytesAsync(folder.PathOf("sources"));
        var theirs = MemoryMarshal.Cast<byte, double>(bytes).ToArray().Chunk(data.Length).ToList();
        var matches = components.Index().Where(entry => entry.Item.Status == ComponentStatus.Converged).Select(entry =>
        {
            var source = new float[data.Length];
            data.Read(entry.Index, source);
            var wide = Array.ConvertAll(source, value => (double)value);
            return theirs.Max(other => Math.Abs(TensorPrimitives.CosineSimilarity<double>(wide, other)));
        }).ToList();
        Print("default fit", "fit", seconds,
            $"; {components[0].Iterations} iterations against {peer.GetProperty("iterations")}; "
            + $"the {matches.Count} sources match the peer's with |r| of {matches.Min():0.0000} or more");
    }
}
