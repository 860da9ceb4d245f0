using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Storage;
using Biomech.Numerics;
using Biomech.Synchronizer.Sampling;

namespace Biomech.Synchronizer.Steps;

/// <summary>
/// Makes a recording's signals regular on their own clocks. Samples are moved and gaps bridged, but nothing is resampled.
/// </summary>
internal sealed class Regulariser(IChunkStore store, IReadOnlyList<Signal> uploaded, SynchronizerSettings settings, StepOutput output)
{
    private const string Topic = "Time stamps";

    // Our own limits. No crystal is as far off as this share, so the declared rate or the time's unit is wrong.
    private const double MaxRateError = 0.005;
    private const double MaxStampErrorS = 0.005;

    // A gap of exactly the longest length must not be lost to rounding.
    private const double ToleranceSamples = 1e-6;

    private readonly Dictionary<(int File, double RateHz, int Length, Samples? Times, Samples? Packets), SampleGrid> _grids = [];

    public async Task<Signal> RegulariseAsync(Signal raw, CancellationToken cancellation)
    {
        var signal = raw.Clone();
        signal.TimesS = null;
        signal.PacketNumbers = null;
        signal.PacketModulus = 0;
        var rows = (raw.FileIndex, raw.RateHz, raw.Samples.Length, raw.TimesS, raw.PacketNumbers);
        if (!_grids.TryGetValue(rows, out var grid))
        {
            grid = await FindGridAsync(raw, cancellation);
            _grids[rows] = grid;
            CheckGrid(raw, grid);
        }

        // Signals that share rows may still start apart, such as the channels of a multiplexed converter.
        var isPlacedByStamps = raw.TimesS is not null && raw.PacketNumbers is null;
        signal.StartS = grid.StartS + (isPlacedByStamps ? 0 : raw.StartS);
        signal.RateHz = grid.RateHz;
        if (grid.Jumps.Count > 0)
        {
            signal.Flags.Add(SignalFlags.ClockJump);
        }

        if (grid.Slots is not null || raw.Samples.MissingCount > 0)
        {
            await PlaceAsync(signal, grid, cancellation);
        }

        return signal;
    }

    private async Task<SampleGrid> FindGridAsync(Signal raw, CancellationToken cancellation)
    {
        if (raw.PacketNumbers is not null)
        {
            return await GridOfPacketNumbersAsync(raw, cancellation);
        }

        if (raw.TimesS is not null)
        {
            return TimeStamps.ToGrid(await store.LoadChannelAsync(raw.TimesS, cancellation), raw.RateHz);
        }

        if (InRowsOf(raw).FirstOrDefault(other => other.Kind == SignalKind.Counter) is { } counter)
        {
            var counts = await store.LoadChannelAsync(counter, cancellation);
            if (PacketNumbers.CountsRows(counts))
            {
                var modulus = PacketNumbers.ModulusOf(counts);
                var differ = await RowComparerAsync(raw, modulus, cancellation);
                return PacketNumbers.ToGrid(counts, modulus, firstRowS: 0, raw.RateHz, isResettable: true, differ);
            }
        }

        return new SampleGrid(StartS: 0, raw.RateHz, raw.Samples.Length, Slots: null);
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

        if (Math.Abs((grid.RateHz / raw.RateHz) - 1) > MaxRateError)
        {
            output.AddCheck(Topic, Verdict.Doubtful,
                $"The time stamps of {file} give {grid.RateHz:0.###} Hz where {raw.RateHz:0.###} Hz is declared; the stamps were followed.",
                "Check rate_hz and the unit of the time column.");
        }

        if (grid.StampErrorS > Math.Max(MaxStampErrorS, 1 / grid.RateHz))
        {
            output.AddCheck(Topic, Verdict.Doubtful,
                $"The time stamps of {file} lie {1000 * grid.StampErrorS:0.#} ms RMS from a regular grid, on which its rows were put.",
                "Export the device's own sample times or packet counter, not the times of arrival.");
        }
    }

    private async Task PlaceAsync(Signal signal, SampleGrid grid, CancellationToken cancellation)
    {
        var longestS = signal.Kind switch
        {
            SignalKind.Emg or SignalKind.EmgArray => settings.MaxBridgedEmgGapS,
            SignalKind.Sync or SignalKind.Counter => 0,
            _ => settings.MaxBridgedGapS,
        };
        var longestSamples = (int)((longestS * grid.RateHz) + ToleranceSamples);
        var fullTurn = signal.Kind == SignalKind.Angle ? 360 / signal.Scale : 0;
        var reader = new SampleReader(store, signal.Samples);
        double[][]? quaternions = null;
        if (signal.Kind == SignalKind.Orientation)
        {
            quaternions = [.. (await reader.ReadAllAsync<double>(cancellation)).Select(grid.Place)];
            GapBridging.AlignSigns(quaternions);
        }

        var gaps = new HashSet<(IndexRun Run, bool Bridged)>();
        var encoding = signal.Samples.Encoding == SampleEncoding.Float64 ? SampleEncoding.Float64 : SampleEncoding.Float32;
        using var writer = new SampleWriter(store, encoding);
        for (var channel = 0; channel < signal.Samples.ChannelCount; channel++)
        {
            var values = quaternions?[channel] ?? grid.Place(await reader.ReadAsync<double>(channel, .., cancellation));
            var found = GapBridging.Bridge(values, longestSamples, fullTurn);

            // One dead electrode is no gap in a whole array.
            gaps.UnionWith(found.Where(gap => signal.Kind != SignalKind.EmgArray || gap.Run.Length < values.Length));
            await writer.AddChannelAsync(values, cancellation);
        }

        signal.Samples = await writer.CompleteAsync(cancellation);
        foreach (var (run, bridged) in gaps.OrderBy(gap => gap.Run.Start).ThenBy(gap => gap.Run.End))
        {
            signal.Gaps.Add(new Gap { StartS = signal.TimeOf(run.Start), EndS = signal.TimeOf(run.End), Bridged = bridged });
        }
    }
}
