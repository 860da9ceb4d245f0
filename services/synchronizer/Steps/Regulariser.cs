using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Storage;
using Biomech.Numerics;
using Biomech.Synchronizer.Sampling;
using Biomech.Synchronizer.Screening;

namespace Biomech.Synchronizer.Steps;

/// <summary>
/// Makes a signal regular on its own clock, judges its samples, takes out those that are not real and bridges short gaps.
/// </summary>
internal sealed class Regulariser(IChunkStore store, SynchronizerSettings settings, Signal raw, SampleGrid grid)
{
    // A gap of exactly the longest length must not be lost to rounding.
    private const double ToleranceSamples = 1e-6;

    // Our own limit: some sensors write zeros in their first rows, before they have measured anything.
    private const int MostStartUpRows = 2;

    private bool IsMeasured => raw.Kind is not (SignalKind.Sync or SignalKind.Counter);

    public async Task<(Signal Signal, SignalVerdict Verdict)> RunAsync(CancellationToken cancellation)
    {
        var signal = raw.Clone();
        signal.TimesS = null;
        signal.PacketNumbers = null;
        signal.PacketModulus = 0;

        // Signals that share rows may still start apart, such as the channels of a multiplexed converter.
        var isPlacedByStamps = raw.TimesS is not null && raw.PacketNumbers is null;
        signal.StartS = grid.StartS + (isPlacedByStamps ? 0 : raw.StartS);
        signal.RateHz = grid.RateHz;
        if (grid.Jumps.Count > 0)
        {
            signal.Flags.Add(SignalFlags.ClockJump);
        }

        var verdict = IsMeasured ? await ScreenAsync(cancellation) : new SignalVerdict([]);
        signal.Kind = verdict.Mismatch?.TrueKind ?? raw.Kind;
        if (grid.Sources is not null && signal.Kind is SignalKind.Emg or SignalKind.EmgArray)
        {
            signal.Flags.Add(SignalFlags.UnevenSampling);
        }

        if (grid.MovesRows || raw.Samples.MissingCount > 0 || verdict.Faults.Exists(fault => fault.Kind != FaultKind.Clipped))
        {
            await RewriteAsync(signal, verdict.Faults, cancellation);
        }

        // Zeros that pad a column's ends are as harmless as blanks there.
        verdict.Faults.RemoveAll(fault =>
            fault.Kind == FaultKind.Zeros && SampleLoss.IsRaggedEnd(signal, signal.TimeOf(fault.Run.Start), signal.TimeOf(fault.Run.End)));
        return (signal, verdict);
    }

    private static bool IsStartUp(Fault fault) => fault is { Kind: FaultKind.Zeros, Run: { Start: 0, Length: <= MostStartUpRows } };

    private async Task<SignalVerdict> ScreenAsync(CancellationToken cancellation)
    {
        if (DailyWearScreening.Applies(settings, raw))
        {
            return await DailyWearScreening.ScreenAsync(store, raw, cancellation);
        }

        var reader = new SampleReader(store, raw);
        if (raw.Kind != SignalKind.EmgArray)
        {
            var channels = Placed(await reader.ReadAllAsync<double>(cancellation), fullTurn: 360);
            return SignalVerdict.Of(new Trace(raw.Kind, raw.Unit, grid.RateHz, channels));
        }

        // One electrode at a time, in one buffer, so that memory does not grow with the array. They all have one unit.
        var faults = new List<Fault>();
        var mismatches = new List<Mismatch?>();
        var buffer = new double[raw.Samples.Length];
        for (var electrode = 0; electrode < raw.Samples.ChannelCount; electrode++)
        {
            await reader.FillAsync(buffer, electrode, first: 0, cancellation);
            var trace = new Trace(raw.Kind, raw.Unit, grid.RateHz, Placed([buffer], fullTurn: 0));
            var verdict = SignalVerdict.Of(trace, isMeaningKnown: mismatches.Contains(null));
            faults.AddRange(verdict.Faults.Select(fault => fault with { Electrode = electrode }));
            if (!verdict.IsConstant)
            {
                mismatches.Add(verdict.Mismatch);
            }
        }

        return new SignalVerdict(faults) { Mismatch = mismatches.Contains(null) ? null : mismatches.FirstOrDefault() };
    }

    /// <param name="fullTurn">360° in the unit of the values.</param>
    private double[][] Placed(double[][] channels, double fullTurn)
    {
        if (grid.Sources is not null && raw.Kind == SignalKind.Orientation)
        {
            GapBridging.AlignSigns(channels);
        }
        else if (grid.Sources is not null && raw.Kind == SignalKind.Angle)
        {
            var degrees = Differences.UnwrapDegrees(Array.ConvertAll(channels[0], value => value * 360 / fullTurn));
            channels = [Array.ConvertAll(degrees, value => value * fullTurn / 360)];
        }

        // A line between two samples of raw EMG would shrink it.
        var interpolates = IsMeasured && raw.Kind is not (SignalKind.Emg or SignalKind.EmgArray);
        return Array.ConvertAll(channels, values => grid.Place(values, interpolates));
    }

    private async Task RewriteAsync(Signal signal, List<Fault> faults, CancellationToken cancellation)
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
            quaternions = Placed(await reader.ReadAllAsync<double>(cancellation), fullTurn);
            Array.ForEach(quaternions, component => Blank(component, faults));
            GapBridging.AlignSigns(quaternions);
        }

        var gaps = new HashSet<(IndexRun Run, bool Bridged)>();
        var encoding = signal.Samples.Encoding == SampleEncoding.Float64 ? SampleEncoding.Float64 : SampleEncoding.Float32;
        using var writer = new SampleWriter(store, encoding);
        for (var channel = 0; channel < signal.Samples.ChannelCount; channel++)
        {
            var values = quaternions?[channel] ?? Placed([await reader.ReadAsync<double>(channel, .., cancellation)], fullTurn)[0];
            var own = faults.FindAll(fault => (fault.Electrode ?? channel) == channel);
            Blank(values, own);
            Mend(values, own, fullTurn);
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

    private static void Blank(double[] values, List<Fault> faults)
    {
        foreach (var fault in faults.Where(fault => fault.Kind != FaultKind.Clipped))
        {
            // The first of a run of held values was measured.
            var start = fault is { Kind: FaultKind.Held, Run.Start: > 0 } ? fault.Run.Start + 1 : fault.Run.Start;
            values.AsSpan(start..fault.Run.End).Fill(double.NaN);
        }
    }

    /// <summary>Spikes and start-up rows are no loss, so they leave no gap.</summary>
    private static void Mend(double[] values, List<Fault> faults, double fullTurn)
    {
        foreach (var fault in faults)
        {
            if (fault.Kind == FaultKind.Spike)
            {
                GapBridging.Interpolate(values, fault.Run, fullTurn);
            }
            else if (IsStartUp(fault))
            {
                values.AsSpan(fault.Run.Range).Fill(values[fault.Run.End]);
            }
        }
    }
}
