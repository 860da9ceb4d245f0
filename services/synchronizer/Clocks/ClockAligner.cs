using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.Numerics;
using Biomech.Numerics.Filters;

namespace Biomech.Synchronizer.Clocks;

/// <summary>Ties the regular signals of one further clock to those of the first.</summary>
internal sealed class ClockAligner(IChunkStore store, IReadOnlyList<Signal> first, IReadOnlyList<Signal> own, ClockSettings settings)
{
    private const double CorrelationRateHz = 500;

    /// <summary>Moves the signals to the first clock and says how. Null, with a bad check, when that cannot be done.</summary>
    public async Task<ClockTie?> AlignAsync(StepOutput output, CancellationToken cancellation)
    {
        var (clock, method) = (own[0].Clock, ChooseMethod());
        ClockFit fit;
        try
        {
            fit = await FitAsync(method, cancellation);
        }
        catch (BadInputException failure)
        {
            output.AddCheck("Clocks", Verdict.Bad,
                $"Clock '{clock}' could not be tied to the first, so {string.Join(", ", own.Select(signal => signal.Name).Distinct())} "
                + $"were left out: {failure.Message}",
                $"Check the sync signal and its cable, or give the offset as synchronizer.clocks.{clock}.offset_s.");
            return null;
        }

        var residualS = fit.ResidualsS.Select(Math.Abs).DefaultIfEmpty().Max();
        var isLoose = residualS > Math.Max(0.005, 1 / first.Concat(own).Min(signal => signal.RateHz));
        foreach (var signal in own)
        {
            Move(signal, fit);
            signal.Flags.Add(isLoose ? ["loose_sync"] : []);
        }

        var name = SettingNames.Of(method);
        var drift = fit.KnowsDrift ? $"drift {fit.DriftPpm:+0;-0} ppm" : "drift not measured";
        var residual = fit.MarksS.Count > 2 ? $", largest residual {1000 * residualS:0.0} ms over {fit.MarksS.Count} marks" : "";
        output.AddCheck("Clocks", isLoose ? Verdict.Doubtful : Verdict.Good,
            $"Clock '{clock}' was tied by {name}: offset {fit.OffsetS:0.0000} s, {drift}{residual}.",
            "Check the devices for lost samples.");
        output.Methods.Add($"The '{clock}' clock was mapped linearly to the first clock (method: {name}) without resampling its signals.");
        var tie = new ClockTie
        {
            Clock = clock,
            Method = name,
            OffsetS = fit.OffsetS,
            MarksS = { fit.MarksS },
            ResidualsS = { fit.ResidualsS },
        };
        if (fit.KnowsDrift)
        {
            tie.DriftPpm = fit.DriftPpm;
        }

        return tie;
    }

    private static void Move(Signal signal, ClockFit fit)
    {
        (signal.Clock, signal.StartS, signal.RateHz) = ("", fit.ToFirstClock(signal.StartS), signal.RateHz / fit.Scale);
        foreach (var gap in signal.Gaps)
        {
            (gap.StartS, gap.EndS) = (fit.ToFirstClock(gap.StartS), fit.ToFirstClock(gap.EndS));
        }
    }

    private static Signal? Find(IEnumerable<Signal> signals, SignalKind kind) => signals.FirstOrDefault(signal => signal.Kind == kind);

    private static double[] TimesOf(Signal signal, double[] indices) =>
        Array.ConvertAll(indices, index => signal.StartS + (index / signal.RateHz));

    private (Signal Sync, Signal Counter)? SyncAndCounter() =>
        (Find(own, SignalKind.Sync), Find(first, SignalKind.Counter), Find(first, SignalKind.Sync), Find(own, SignalKind.Counter)) switch
        {
            ({ } sync, { } counter, _, _) => (sync, counter),
            (_, _, { } sync, { } counter) => (sync, counter),
            _ => null,
        };

    private ClockMethod ChooseMethod() => settings switch
    {
        { Method: not (ClockMethod.Auto or ClockMethod.Unspecified) } => settings.Method,
        { HasOffsetS: true } => ClockMethod.Offset,
        { HasSignal: true } => ClockMethod.CrossCorrelation,
        _ when Find(own, SignalKind.Sync) is not null && Find(first, SignalKind.Sync) is not null => ClockMethod.Trigger,
        _ => SyncAndCounter() is not null ? ClockMethod.SyncGaps : ClockMethod.CrossCorrelation,
    };

    private async Task<ClockFit> FitAsync(ClockMethod method, CancellationToken cancellation) => method switch
    {
        ClockMethod.Timestamps => new ClockFit(0, 1),
        ClockMethod.Offset => settings.HasOffsetS
            ? new ClockFit(settings.OffsetS, 1 / (1 + (settings.DriftPpm * 1e-6))) { KnowsDrift = settings.DriftPpm != 0 }
            : throw new BadInputException("no offset is given."),
        ClockMethod.SyncGaps => await FitSyncGapsAsync(cancellation),
        ClockMethod.Trigger => await FitTriggerAsync(cancellation),
        _ => await FitSharedSignalAsync(cancellation),
    };

    private async Task<double[]> MarksAsync(Signal signal, Func<double[], double[]> find, CancellationToken cancellation) =>
        TimesOf(signal, find((await store.LoadAsync(signal, cancellation))[0]));

    private async Task<ClockFit> FitSyncGapsAsync(CancellationToken cancellation)
    {
        var (sync, counter) = SyncAndCounter()
            ?? throw new BadInputException("it takes a sync signal on one clock and a counter on the other.");
        var gapsS = await MarksAsync(sync, SyncMarks.GapEnds, cancellation);
        var resetsS = await MarksAsync(counter, SyncMarks.Resets, cancellation);

        // The first gap is the automatic reset at start-up, unless the device that records the gaps was started later.
        var paired = resetsS.Length > 0 && gapsS.Length == resetsS.Length + 1 ? gapsS[1..]
            : resetsS.Length > 1 && gapsS.Length == resetsS.Length ? gapsS
            : null;
        var (ownS, firstS) = own.Contains(sync) ? (paired, resetsS) : (resetsS, paired);
        var resolutionS = (1 / counter.RateHz) + (1 / sync.RateHz);
        return (ownS is null || firstS is null ? null : ClockFit.Through(ownS, firstS, resolutionS, settings.MaxDriftPpm))
            ?? throw new BadInputException(
                $"the {gapsS.Length} gap(s) in '{sync.Name}' do not match the {resetsS.Length} reset(s) of '{counter.Name}' and the one at "
                    + "start-up.");
    }

    private async Task<ClockFit> FitTriggerAsync(CancellationToken cancellation)
    {
        if ((Find(own, SignalKind.Sync), Find(first, SignalKind.Sync)) is not ({ } here, { } there))
        {
            throw new BadInputException("a trigger takes a sync signal on both clocks.");
        }

        var edges = SyncMarks.PulseEdges((await store.LoadAsync(here, cancellation))[0], (await store.LoadAsync(there, cancellation))[0]);
        var (ownS, firstS) = (TimesOf(here, edges.Own), TimesOf(there, edges.First));
        return ClockFit.ThroughOverlap(ownS, firstS, (1 / here.RateHz) + (1 / there.RateHz), settings.MaxDriftPpm)
            ?? throw new BadInputException(
                $"the {ownS.Length} pulse(s) in '{here.Name}' do not match the {firstS.Length} in '{there.Name}'.");
    }

    private async Task<ClockFit> FitSharedSignalAsync(CancellationToken cancellation)
    {
        var (here, there) = own
            .Where(signal => signal.Kind is not (SignalKind.Counter or SignalKind.EmgArray or SignalKind.Orientation))
            .Where(signal => !settings.HasSignal || signal.Name == settings.Signal)
            .SelectMany(signal => first
                .Where(other => other.Name == (settings.HasReferenceSignal ? settings.ReferenceSignal : signal.Name))
                .Where(other => other.Kind == signal.Kind || settings.HasReferenceSignal)
                .Select(other => (Here: signal, There: other)))
            .OrderBy(pair => pair.Here.Kind != pair.There.Kind).ThenBy(pair => pair.Here.Kind != SignalKind.Gyr)
            .FirstOrDefault();
        if (here is null)
        {
            throw new BadInputException("the two clocks share no sync signal, counter or other signal.");
        }

        var rateHz = Math.Min(CorrelationRateHz, Math.Min(here.RateHz, there.RateHz));
        var pairs = SharedSignal.Match(
            await ComparableAsync(here, rateHz, cancellation),
            await ComparableAsync(there, rateHz, cancellation),
            settings.MaxDriftPpm * 1e-6);
        double[] ownS = [.. pairs.Select(pair => here.StartS + (pair.Own / rateHz))];
        double[] firstS = [.. pairs.Select(pair => there.StartS + (pair.First / rateHz))];
        return (pairs.Count == 0 ? null : ClockFit.Through(ownS, firstS, 1 / rateHz, settings.MaxDriftPpm))
            ?? throw new BadInputException($"'{here.Name}' has no single clear match with '{there.Name}' on the first clock.");
    }

    /// <summary>A slow form of a signal that depends neither on a sensor's mounting nor on an electrode's polarity.</summary>
    private async Task<double[]> ComparableAsync(Signal signal, double rateHz, CancellationToken cancellation)
    {
        var channels = await store.LoadAsync(signal, cancellation);
        var values = channels.Length == 1 ? channels[0] : Magnitude.Of(channels);
        if (signal.Kind == SignalKind.Emg)
        {
            var mean = values.Where(double.IsFinite).DefaultIfEmpty().Average();
            values = [.. values.Select(value => Math.Abs(value - mean))];
        }

        var smooth = SectionFilter.ZeroPhase(Butterworth.LowPass(2, Math.Min(20, rateHz / 4), signal.RateHz), values);
        return Resampling.Along(smooth, 0, signal.RateHz / rateHz, (int)(values.Length * rateHz / signal.RateHz));
    }
}
