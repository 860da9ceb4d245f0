using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Storage;
using Biomech.Synchronizer.Clocks;

namespace Biomech.Synchronizer.Steps;

/// <summary>Ties the regular signals of one further clock to those of the first.</summary>
internal sealed class ClockAligner(IChunkStore store, ClockPair clocks, ClockSettings settings)
{
    public const string Topic = "Clocks";

    // Our own limit, well below the delay between a muscle's EMG and the movement that it causes.
    private const double MaxResidualS = 0.005;

    // A line passes through two marks exactly, so their residuals say nothing.
    private const int MinMarksForResidual = 3;

    /// <summary>Moves the signals to the first clock and says how. Null, with a bad check, when that cannot be done.</summary>
    public async Task<ClockTie?> AlignAsync(StepOutput output, CancellationToken cancellation)
    {
        var clock = clocks.Own[0].Clock;
        var method = clocks.ChooseMethod(settings);
        ClockFit fit;
        try
        {
            fit = await FitAsync(method, cancellation);
        }
        catch (BadInputException failure)
        {
            var names = string.Join(", ", clocks.Own.Select(signal => signal.Name).Distinct());
            output.AddCheck(Topic, Verdict.Bad,
                $"Clock '{clock}' could not be tied to the first, so {names} were left out: {failure.Message}",
                $"Check the sync signal and its cable, or give the offset as synchronizer.clocks.{clock}.offset_s.");
            return null;
        }

        var slowestPeriodS = 1 / clocks.First.Concat(clocks.Own).Min(signal => signal.RateHz);
        var isLoose = fit.LargestResidualS > Math.Max(MaxResidualS, slowestPeriodS);
        foreach (var signal in clocks.Own)
        {
            MoveToFirstClock(signal, fit);
            if (isLoose)
            {
                signal.Flags.Add(SignalFlags.LooseSync);
            }
        }

        var methodName = SettingNames.Of(method);
        output.AddCheck(Topic, isLoose ? Verdict.Doubtful : Verdict.Good,
            $"Clock '{clock}' was tied by {methodName}: {InWords(fit)}.",
            "Check the devices for lost samples.");
        output.Methods.Add(
            $"The '{clock}' clock was mapped linearly to the first clock (method: {methodName}) without resampling its signals.");
        return ToMessage(fit, clock, methodName);
    }

    private static string InWords(ClockFit fit)
    {
        var drift = fit.KnowsDrift ? $"drift {fit.DriftPpm:+0;-0} ppm" : "drift not measured";
        var words = $"offset {fit.OffsetS:0.0000} s, {drift}";
        if (fit.MarksS.Count >= MinMarksForResidual)
        {
            words += $", largest residual {1000 * fit.LargestResidualS:0.0} ms over {fit.MarksS.Count} marks";
        }

        return words;
    }

    private static ClockTie ToMessage(ClockFit fit, string clock, string method)
    {
        var tie = new ClockTie
        {
            Clock = clock,
            Method = method,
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

    private static void MoveToFirstClock(Signal signal, ClockFit fit)
    {
        signal.Clock = "";
        signal.StartS = fit.ToFirstClock(signal.StartS);
        signal.RateHz /= fit.Scale;
        foreach (var gap in signal.Gaps)
        {
            gap.StartS = fit.ToFirstClock(gap.StartS);
            gap.EndS = fit.ToFirstClock(gap.EndS);
        }
    }

    private static double[] TimesOf(Signal signal, double[] indices) =>
        Array.ConvertAll(indices, index => signal.StartS + (index / signal.RateHz));

    private async Task<ClockFit> FitAsync(ClockMethod method, CancellationToken cancellation) => method switch
    {
        ClockMethod.Timestamps => new ClockFit(OffsetS: WallClock.Between(clocks.First, clocks.Own), Scale: 1),
        ClockMethod.Offset when WallClock.IsUnixTime(settings.OffsetS)
            && WallClock.ZeroOfDayS(clocks.First.Concat(clocks.Own)) is not null =>
            ClockFit.Given(WallClock.Between(clocks.First, clocks.Own, settings.OffsetS), settings.DriftPpm),
        ClockMethod.Offset when settings.HasOffsetS => ClockFit.Given(settings.OffsetS, settings.DriftPpm),
        ClockMethod.Offset => throw new BadInputException("no offset is given."),
        ClockMethod.SyncGaps => await FitSyncGapsAsync(cancellation),
        ClockMethod.Trigger => await FitTriggerAsync(cancellation),
        _ => await FitSharedSignalAsync(cancellation),
    };

    private async Task<ClockFit> FitSyncGapsAsync(CancellationToken cancellation)
    {
        var (sync, counter) = clocks.SyncAndCounter()
            ?? throw new BadInputException("it takes a sync signal on one clock and a counter on the other.");
        var gapsS = TimesOf(sync, SyncMarks.GapEnds(await store.LoadChannelAsync(sync, cancellation)));
        var resetsS = TimesOf(counter, SyncMarks.Resets(await store.LoadChannelAsync(counter, cancellation)));
        var resolutionS = (1 / counter.RateHz) + (1 / sync.RateHz);
        ClockFit? fit = null;
        if (SyncMarks.GapsOfResets(gapsS, resetsS.Length) is { } pairedGapsS)
        {
            fit = clocks.Own.Contains(sync)
                ? ClockFit.Through(pairedGapsS, resetsS, resolutionS, settings.MaxDriftPpm)
                : ClockFit.Through(resetsS, pairedGapsS, resolutionS, settings.MaxDriftPpm);
        }

        return fit ?? throw new BadInputException(
            $"the {gapsS.Length} gap(s) in '{sync.Name}' do not match the {resetsS.Length} reset(s) of '{counter.Name}' "
            + "and the one at start-up.");
    }

    private async Task<ClockFit> FitTriggerAsync(CancellationToken cancellation)
    {
        var (own, first) = clocks.Triggers() ?? throw new BadInputException("a trigger takes a sync signal on both clocks.");
        var edges = SyncMarks.PulseEdges(
            await store.LoadChannelAsync(own, cancellation),
            await store.LoadChannelAsync(first, cancellation));
        var ownS = TimesOf(own, edges.Own);
        var firstS = TimesOf(first, edges.First);
        var resolutionS = (1 / own.RateHz) + (1 / first.RateHz);
        return ClockFit.ThroughOverlap(ownS, firstS, resolutionS, settings.MaxDriftPpm)
            ?? throw new BadInputException(
                $"the {ownS.Length} pulse(s) in '{own.Name}' do not match the {firstS.Length} in '{first.Name}'.");
    }

    private async Task<ClockFit> FitSharedSignalAsync(CancellationToken cancellation)
    {
        var (own, first) = clocks.SameQuantity(settings)
            ?? throw new BadInputException("the two clocks share no sync signal, counter or other signal.");
        var rateHz = Math.Min(SharedSignal.MaxRateHz, Math.Min(own.RateHz, first.RateHz));
        var pairs = SharedSignal.Match(
            SharedSignal.Comparable(own, await store.LoadAsync(own, cancellation), rateHz),
            SharedSignal.Comparable(first, await store.LoadAsync(first, cancellation), rateHz),
            settings.MaxDriftPpm * ClockFit.Ppm);
        double[] ownS = [.. pairs.Select(pair => own.StartS + (pair.Own / rateHz))];
        double[] firstS = [.. pairs.Select(pair => first.StartS + (pair.First / rateHz))];
        var fit = pairs.Count == 0 ? null : ClockFit.Through(ownS, firstS, 1 / rateHz, settings.MaxDriftPpm);
        return fit ?? throw new BadInputException($"'{own.Name}' has no single clear match with '{first.Name}' on the first clock.");
    }
}
