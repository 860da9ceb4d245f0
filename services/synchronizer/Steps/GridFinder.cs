using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.Synchronizer.Sampling;

namespace Biomech.Synchronizer.Steps;

/// <summary>Decides when each row of a file was taken, on the file's own clock.</summary>
internal sealed class GridFinder(IChunkStore store, IReadOnlyList<Signal> uploaded, StepOutput output, bool isDailyWear)
{
    private const string Topic = "Time stamps";

    // Our own limit. Sensors are started or stopped together, so counters that are further apart at both ends count separately.
    private const double LongestDelayS = 2;

    private readonly Dictionary<(int File, double RateHz, int Length, Samples? Times, Samples? Packets), SampleGrid> _grids = [];

    public async Task<SampleGrid> GridOfAsync(Signal raw, CancellationToken cancellation)
    {
        var rows = (raw.FileIndex, raw.RateHz, raw.Samples.Length, raw.TimesS, raw.PacketNumbers);
        if (!_grids.TryGetValue(rows, out var grid))
        {
            grid = await FindGridAsync(raw, cancellation);
            _grids[rows] = grid;
            CheckGrid(raw, grid);
        }

        return grid;
    }

    private async Task<SampleGrid> FindGridAsync(Signal raw, CancellationToken cancellation)
    {
        if (raw.PacketNumbers is not null)
        {
            return await GridOfPacketNumbersAsync(raw, cancellation);
        }

        if (raw.TimesS is not null)
        {
            var longestPauseS = isDailyWear ? SampleGrid.LongestPauseInWearS : SampleGrid.LongestPauseS;
            return TimeStamps.ToGrid(await store.LoadChannelAsync(raw.TimesS, cancellation), raw.RateHz, longestPauseS);
        }

        if (InRowsOf(raw).FirstOrDefault(other => other.Kind == SignalKind.Counter) is { } counter)
        {
            var counts = await store.LoadChannelAsync(counter, cancellation);
            if (PacketNumbers.CountsRows(counts))
            {
                var modulus = PacketNumbers.ModulusOf(counts);
                var differ = await RowComparerAsync(raw, modulus, cancellation);
                var firstRowS = await StartByCounterAsync(counter, counts, modulus, cancellation);
                return PacketNumbers.ToGrid(counts, modulus, firstRowS, raw.RateHz, isResettable: true, differ);
            }
        }

        return new SampleGrid(StartS: 0, raw.RateHz, raw.Samples.Length, Slots: null);
    }

    /// <summary>How long after the clock's first counted file this one starts, where their counters can be the same one.</summary>
    private async Task<double> StartByCounterAsync(Signal counter, double[] counts, long modulus, CancellationToken cancellation)
    {
        var reference = uploaded
            .Where(other => other is { Kind: SignalKind.Counter, TimesS: null })
            .Where(other => other.Clock == counter.Clock && other.RateHz == counter.RateHz)
            .MinBy(other => other.FileIndex) ?? counter;
        if (reference.FileIndex == counter.FileIndex || modulus == PacketNumbers.OneByte)
        {
            return 0;
        }

        var referenceCounts = await store.LoadChannelAsync(reference, cancellation);
        var startS = PacketNumbers.Distance(referenceCounts[0], counts[0], modulus) / counter.RateHz;
        var endS = PacketNumbers.Distance(referenceCounts[^1], counts[^1], modulus) / counter.RateHz;
        if (Math.Min(Math.Abs(startS), Math.Abs(endS)) <= LongestDelayS && double.IsFinite(startS))
        {
            output.Describe("Files on one clock were lined up by their counters.");
            return startS;
        }

        if (Math.Abs(startS) < counts.Length / counter.RateHz)
        {
            output.AddCheck(Topic, Verdict.Doubtful,
                $"The counter of file {counter.FileIndex + 1} is {startS:0.###} s from that of file {reference.FileIndex + 1}, too far for "
                    + "sensors that ran together, so their first rows are taken as simultaneous.",
                "If they were not, give the file a clock of its own, with an offset.");
        }

        return 0;
    }

    /// <summary>Files on one clock count alike, so time 0 is the first packet of the first of them.</summary>
    private async Task<SampleGrid> GridOfPacketNumbersAsync(Signal raw, CancellationToken cancellation)
    {
        var counts = await store.LoadChannelAsync(raw.PacketNumbers, cancellation);
        var reference = uploaded
            .Where(other => other.Clock == raw.Clock && other.PacketNumbers is not null)
            .MinBy(other => other.FileIndex) ?? raw;
        var referenceCounts = await store.LoadChannelAsync(reference.PacketNumbers, cancellation);
        var firstRowS = PacketNumbers.Distance(referenceCounts[0], counts[0], raw.PacketModulus) / raw.RateHz;
        if (!double.IsFinite(firstRowS))
        {
            firstRowS = 0;
        }

        var differ = await RowComparerAsync(raw, raw.PacketModulus, cancellation);
        return PacketNumbers.ToGrid(counts, raw.PacketModulus, firstRowS, raw.RateHz, isResettable: false, differ);
    }

    private IEnumerable<Signal> InRowsOf(Signal raw) =>
        uploaded.Where(other => other.FileIndex == raw.FileIndex && other.Samples.Length == raw.Samples.Length);

    /// <summary>Tells whether two rows differ. Null for a wide counter, which cannot go round unseen.</summary>
    private async Task<Func<int, int, bool>?> RowComparerAsync(Signal raw, long modulus, CancellationToken cancellation)
    {
        var measured = InRowsOf(raw).FirstOrDefault(other => other.Kind is not (SignalKind.Counter or SignalKind.Sync));
        if (modulus != PacketNumbers.OneByte || measured is null)
        {
            return null;
        }

        var channels = await store.LoadAsync(measured, cancellation);
        return (row, otherRow) => channels.Any(values => Math.Abs(values[row] - values[otherRow]) > 0);
    }

    private void CheckGrid(Signal raw, SampleGrid grid)
    {
        var file = $"file {raw.FileIndex + 1} ({raw.Name})";
        if (grid.Jumps.Count > 0)
        {
            output.AddCheck(Topic, Verdict.Bad,
                $"The clock or counter of {file} jumps {grid.Jumps.Count} time(s), first at "
                    + $"{grid.StartS + (grid.Jumps[0] / grid.RateHz):0.###} s; its rows were taken to go on without a break.",
                "If the device was stopped there, or lost more packets than it can count, split the file into separate recordings.");
        }

        if (grid.Sources is not null)
        {
            output.AddCheck(Topic, Verdict.Doubtful,
                $"The sampling rate of {file} changes, so it was resampled to {grid.RateHz:0.###} Hz by its time stamps.",
                "If the stamps are times of arrival, export the device's own sample times or packet counter.");
        }
    }
}
