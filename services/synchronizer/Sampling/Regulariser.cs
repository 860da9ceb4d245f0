using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.Numerics;

namespace Biomech.Synchronizer.Sampling;

/// <summary>
/// Makes a recording's signals regular on their own clocks. Samples are moved and gaps bridged, but nothing is resampled.
/// </summary>
internal sealed class Regulariser(IChunkStore store, IReadOnlyList<Signal> uploaded, SynchronizerSettings settings, StepOutput output)
{
    private readonly Dictionary<(int File, double RateHz, int Length, Samples? Times, Samples? Packets), SampleGrid> _grids = [];

    public async Task<Signal> RegulariseAsync(Signal raw, CancellationToken cancellation)
    {
        var signal = raw.Clone();
        (signal.TimesS, signal.PacketNumbers, signal.PacketModulus) = (null, null, 0);
        var key = (raw.FileIndex, raw.RateHz, raw.Samples.Length, raw.TimesS, raw.PacketNumbers);
        var isNew = !_grids.TryGetValue(key, out var grid);
        grid ??= _grids[key] = await FindGridAsync(raw, cancellation);
        if (isNew)
        {
            ReportDoubts(raw, grid);
        }

        // Signals that share rows may still start apart, such as the channels of a multiplexed converter.
        signal.StartS = grid.StartS + (raw.TimesS is null || raw.PacketNumbers is not null ? raw.StartS : 0);
        signal.RateHz = grid.RateHz;
        if (grid.Jumps.Count > 0)
        {
            signal.Flags.Add("clock_jump");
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
            var counts = (await store.LoadAsync(raw.PacketNumbers, cancellation))[0];
            var reference = uploaded.Where(other => other.Clock == raw.Clock && other.PacketNumbers is not null)
                .MinBy(other => other.FileIndex);
            var origin = (await store.LoadAsync((reference ?? raw).PacketNumbers, cancellation))[0][0];
            var firstRowS = PacketNumbers.Distance(origin, counts[0], raw.PacketModulus) / raw.RateHz;
            return PacketNumbers.ToGrid(counts, raw.PacketModulus, double.IsFinite(firstRowS) ? firstRowS : 0, raw.RateHz,
                isResettable: false, await RowComparerAsync(raw, raw.PacketModulus, cancellation));
        }

        if (raw.TimesS is not null)
        {
            return TimeStamps.ToGrid((await store.LoadAsync(raw.TimesS, cancellation))[0], raw.RateHz);
        }

        if (InRowsOf(raw).FirstOrDefault(other => other.Kind == SignalKind.Counter) is { } counter
            && (await store.LoadAsync(counter, cancellation))[0] is var rows && PacketNumbers.CountsRows(rows))
        {
            var modulus = PacketNumbers.ModulusOf(rows);
            return PacketNumbers.ToGrid(
                rows, modulus, 0, raw.RateHz, isResettable: true, await RowComparerAsync(raw, modulus, cancellation));
        }

        return new SampleGrid(0, raw.RateHz, raw.Samples.Length, null);
    }

    private IEnumerable<Signal> InRowsOf(Signal raw) =>
        uploaded.Where(other => other.FileIndex == raw.FileIndex && other.Samples.Length == raw.Samples.Length);

    /// <summary>Tells whether two rows differ. Null for a wide counter, which cannot go round unseen.</summary>
    private async Task<Func<int, int, bool>?> RowComparerAsync(Signal raw, long modulus, CancellationToken cancellation)
    {
        if (modulus != PacketNumbers.OneByte
            || InRowsOf(raw).FirstOrDefault(other => other.Kind is not (SignalKind.Counter or SignalKind.Sync)) is not { } measured)
        {
            return null;
        }

        var channels = await store.LoadAsync(measured, cancellation);
        return (one, other) => channels.Any(values => Math.Abs(values[one] - values[other]) > 0);
    }

    private void ReportDoubts(Signal raw, SampleGrid grid)
    {
        var file = $"file {raw.FileIndex + 1} ({raw.Name})";
        if (grid.Jumps.Count > 0)
        {
            output.AddCheck("Time stamps", Verdict.Bad,
                $"The clock or counter of {file} jumps {grid.Jumps.Count} time(s), first at "
                    + $"{grid.StartS + (grid.Jumps[0] / grid.RateHz):0.###} s; its rows were taken to go on without a break.",
                "If the device was stopped there, or lost more packets than it can count, split the file into separate recordings.");
        }

        if (Math.Abs((grid.RateHz / raw.RateHz) - 1) > 0.005)
        {
            output.AddCheck("Time stamps", Verdict.Doubtful,
                $"The time stamps of {file} give {grid.RateHz:0.###} Hz where {raw.RateHz:0.###} Hz is declared; the stamps were followed.",
                "Check rate_hz and the unit of the time column.");
        }

        if (grid.StampErrorS > Math.Max(0.005, 1 / grid.RateHz))
        {
            output.AddCheck("Time stamps", Verdict.Doubtful,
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
            var found = GapBridging.Bridge(
                values, (int)((longestS * grid.RateHz) + 1e-6), signal.Kind == SignalKind.Angle ? 360 / signal.Scale : 0);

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
