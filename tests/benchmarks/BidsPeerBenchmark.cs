using Biomech.Formats.Readers;
using Biomech.Testing;
using Biomech.Testing.Servers;

namespace Biomech.Benchmarks;

/// <summary>How far the EMG that MNE-Python reads from a BIDS export lies from the file that was analysed.</summary>
internal sealed class BidsPeerBenchmark : IBenchmark
{
    public string Name => "bids-mne";

    public async Task RunAsync()
    {
        using var folder = new ScratchFolder();
        await Command.SucceedAsync("run", SmallStudy.Write(folder.PathOf("in"), 1, "north"), "--out", folder.PathOf("out"));
        await Command.SucceedAsync("export", folder.PathOf("out"), "--format", "bids", "--out", folder.PathOf("bids"));
        var peer = await Peer.RunAsync("read_bdf.py", Directory.GetFiles(folder.PathOf("bids/sub-P01/emg"), "*.bdf").Single());
        foreach (var channel in RecordingFile.Read(folder.PathOf($"in/{SmallStudy.IdOf("north", 0)}.csv")).Channels.Take(2))
        {
            var read = peer.GetProperty("channels").GetProperty(channel.Name).EnumerateArray().Select(value => value.GetDouble()).ToList();
            var steps = channel.Values.Zip(read, (own, other) => Math.Abs(own - other)).Max() * (1 << 23) / channel.Values.Max(Math.Abs);
            Console.WriteLine($"{channel.Name}: {read.Count} of {channel.Values.Length} samples at {peer.GetProperty("rate_hz")} Hz, " +
                $"at most {steps:0.00} quantisation steps away");
        }
    }
}
