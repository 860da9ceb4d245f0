using Biomech.Contracts.V1;
using Biomech.Numerics;

namespace Biomech.Synchronizer.Screening;

/// <summary>
/// Finds the zeros and held values that an exporter wrote for lost samples. A quiet, coarse or noise-free signal also stands still,
/// so a run is judged by how the signal behaves on either side of it. Every limit is our own.
/// </summary>
internal static class FilledSamples
{
    private const int ShortestHeldRun = 8;

    // How often neighbouring values repeat is counted over this many values on each side, and the nearest must agree.
    private const int FlankValues = 48;
    private const int NearestValues = 8;
    private const int MaxNearestRepeats = 3;

    // A quiet signal that flickers between two levels repeats every other value.
    private const double MaxRepeatShare = 0.35;
    private const double MaxChance = 1e-11;

    // The smallest step nearby is the one between two levels. Only in a rounded signal is no component's step larger.
    private const double LevelTolerance = 1.2;

    // A movement that comes to rest heads straight for it over its last steps, none of which is a jump.
    private const int ApproachSteps = 6;
    private const double MinStraightness = 0.9;
    private const double MaxLastStepRatio = 1.5;
    private const double MaxSlowedStepRatio = 0.5;
    private const double EqualStepsTolerance = 1e-6;

    // Zero is a real value too, unless the signal jumps to it by this many of its usual steps and this share of its range.
    private const double MinJumpSteps = 5;
    private const double MinJumpShareOfRange = 0.1;

    // A signal that clips rises to its limit. One that crosses this share of its range in a step, there and back, was replaced.
    private const double MinPlaceholderShareOfRange = 0.5;

    // Wireless EMG holds a value for a packet now and then. That matters from this long within the second on either side.
    private const double MinHeldEmgS = 0.05;
    private const double HeldEmgReachS = 1;

    public static List<Fault> Find(Trace trace)
    {
        var extremes = new Lazy<Extremes>(() => Extremes.Of(trace.Channels[0]));
        var isNoisy = new Lazy<bool>(() => trace.IsRawEmg || trace.IsNoisy);

        // A value that stays at the end of the amplifier's range is clipped, not lost, unless the signal never comes back.
        bool IsAtLimit(IndexRun run) => trace is { Kind: not SignalKind.Angle, Channels: [var values] } && run.End < trace.Length
            && values[run.Start] is not 0 and var value && (value == extremes.Value.Lowest || value == extremes.Value.Highest);

        var faults = new List<Fault>();
        foreach (var run in Candidates(trace))
        {
            var isZero = trace.IsZero(run.Start);
            var flanks = new[] { new Flank(trace, run.Start, Outwards: -1), new Flank(trace, run.End - 1, Outwards: 1) };
            bool IsClipped() => IsAtLimit(run) && !IsFarOff(trace, flanks);
            bool IsHeld() => IsTooLongForChance(run, flanks) && !IsClipped() && (isNoisy.Value || !ComesToRest(trace, run, flanks));
            var isFilled = trace.Kind switch
            {
                SignalKind.Emg or SignalKind.EmgArray => IsHeld(),
                _ when !isZero => IsHeld(),
                SignalKind.Orientation => true,
                SignalKind.Marker or SignalKind.Acc or SignalKind.Mag => flanks.Any(flank => flank.Jumps) || IsHeld(),
                _ => JumpsToZero(trace, run, flanks),
            };
            if (isFilled)
            {
                var kindOfValue = !trace.IsRawEmg && flanks[0].Jumps ? FaultKind.Placeholder : FaultKind.Held;
                faults.Add(new Fault(isZero ? FaultKind.Zeros : kindOfValue, run));
            }
        }

        return trace.IsRawEmg ? ThatMatterInEmg(trace, faults) : faults;
    }

    /// <summary>Held values and brief zeros count only where they add up.</summary>
    private static List<Fault> ThatMatterInEmg(Trace trace, List<Fault> longRuns)
    {
        var briefZeros = BriefZeros.Find(trace.Channels[0], ShortestHeldRun).Select(run => new Fault(FaultKind.Zeros, run));
        var faults = longRuns.Concat(briefZeros).OrderBy(fault => fault.Run.Start).ToList();
        return [.. faults.Where((fault, place) =>
            fault is { Kind: FaultKind.Zeros, Run.Length: >= ShortestHeldRun } || AddsUp(trace, faults, place))];
    }

    private static bool IsFarOff(Trace trace, Flank[] flanks) =>
        !trace.IsRawEmg && flanks.All(flank => flank.Jumps && flank.Step(0) > MinPlaceholderShareOfRange * trace.Range);

    private static bool AddsUp(Trace trace, List<Fault> faults, int place)
    {
        var reach = trace.SamplesIn(HeldEmgReachS);
        var run = faults[place].Run;
        var earlier = Enumerable.Range(1, place).Select(back => faults[place - back]).TakeWhile(other => other.Run.End > run.Start - reach);
        var later = faults.Skip(place).TakeWhile(other => other.Run.Start < run.End + reach);
        return earlier.Concat(later).Sum(other => other.Run.Length) >= trace.SamplesIn(MinHeldEmgS);
    }

    /// <summary>Long runs of one value, and zeros of any length except in raw EMG, which passes through zero all the time.</summary>
    private static IEnumerable<IndexRun> Candidates(Trace trace)
    {
        var first = trace.Channels[0];
        var stride = trace.IsRawEmg ? ShortestHeldRun - 1 : 1;
        for (var index = 0; index < first.Length; index += stride)
        {
            var repeats = index + 1 < first.Length && first[index] == first[index + 1];
            if (!repeats && first[index] != 0)
            {
                continue;
            }

            var run = RunAround(trace, index);
            if (run.Length < first.Length && (run.Length >= ShortestHeldRun || (!trace.IsRawEmg && trace.IsZero(index))))
            {
                yield return run;
            }

            index = Math.Max(index, run.End - stride);
        }
    }

    private static IndexRun RunAround(Trace trace, int index)
    {
        var start = index;
        var end = index + 1;
        while (start > 0 && trace.AreEqual(start - 1, index))
        {
            start--;
        }

        while (end < trace.Length && trace.AreEqual(end, index))
        {
            end++;
        }

        return new IndexRun(start, end);
    }

    /// <summary>For what rests at zero, to which some devices also round small readings. A short run must be left by a jump too.</summary>
    private static bool JumpsToZero(Trace trace, IndexRun run, Flank[] flanks)
    {
        bool JumpsFar(Flank flank) => flank.Jumps && flank.Step(0) > MinJumpShareOfRange * trace.Range;
        return (run.Length >= ShortestHeldRun ? flanks.Any(JumpsFar) : flanks.All(JumpsFar)) && RepeatShare(flanks) <= MaxRepeatShare;
    }

    private static bool IsTooLongForChance(IndexRun run, Flank[] flanks) =>
        RepeatShare(flanks) is <= MaxRepeatShare and var share && Math.Pow(share, run.Length - 1) <= MaxChance
        && !flanks.All(flank => !flank.Touches || flank.IsOneLevelAway());

    /// <summary>For a signal without noise. A smooth sensor that dies makes no jump either, but stops at full speed.</summary>
    private static bool ComesToRest(Trace trace, IndexRun run, Flank[] flanks)
    {
        var isPosition = trace.Kind is SignalKind.Marker or SignalKind.Orientation or SignalKind.Angle;
        var dies = isPosition && run.End == trace.Length && flanks[0].StopsDead;
        return !dies && flanks.All(flank => !flank.Touches || flank.IsSmooth);
    }

    /// <summary>On the side that repeats more. NaN when neither has enough values to tell.</summary>
    private static double RepeatShare(Flank[] flanks) =>
        flanks.Select(flank => flank.RepeatShare()).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Max();

    /// <summary>The samples on one side of a run, counted outwards from its <paramref name="Edge"/>.</summary>
    private sealed record Flank(Trace Trace, int Edge, int Outwards)
    {
        public bool Touches => Trace.Has(Edge + Outwards);

        public bool Jumps => Trace.Has(Edge + (2 * Outwards)) && Step(0) > MinJumpSteps * StepsBeyond / ApproachSteps;

        public bool IsSmooth => Trace.Has(Edge + ((ApproachSteps + 1) * Outwards))
            && Step(0) <= MaxLastStepRatio * StepsBeyond / ApproachSteps
            && Trace.Distance(Edge, Edge + ((ApproachSteps + 1) * Outwards)) >= MinStraightness * (Step(0) + StepsBeyond);

        /// <summary>Without slowing down. Exactly equal steps are a drawn line, not a recorded movement.</summary>
        public bool StopsDead => Touches && Step(0) > MaxSlowedStepRatio * Step(ApproachSteps)
            && Math.Abs(Step(0) - Step(ApproachSteps)) > EqualStepsTolerance * Step(0);

        private double StepsBeyond => Enumerable.Range(1, ApproachSteps).Sum(Step);

        public double Step(int place) => Trace.StepAfter(Outwards > 0 ? Edge + place : Edge - place - 1);

        /// <summary>A rounded vector seldom repeats whole while its components flicker in turn, yet it may settle at any time.</summary>
        public bool IsOneLevelAway()
        {
            IEnumerable<double> StepsAt(int index) => Trace.Channels.Select(values => Math.Abs(values[index + Outwards] - values[index]));
            var steps = Enumerable.Range(0, FlankValues).Select(place => Edge + (place * Outwards))
                .TakeWhile(index => Trace.Has(index + Outwards))
                .SelectMany(StepsAt)
                .Where(step => step > 0)
                .ToList();
            var level = LevelTolerance * steps.DefaultIfEmpty().Min();
            return Trace.Channels.Length > 1 && StepsAt(Edge).Max() <= level;
        }

        /// <summary>Each run counts once, so that other losses nearby do not hide this one. By Laplace's rule of succession.</summary>
        public double RepeatShare()
        {
            var values = 0;
            var repeats = 0;
            for (var index = Edge + Outwards; index >= 0 && index < Trace.Length && values < FlankValues; index += Outwards)
            {
                if (!Trace.Has(index))
                {
                    continue;
                }

                var run = RunAround(Trace, index);
                index = Outwards > 0 ? run.End - 1 : run.Start;
                values++;
                repeats += run.Length > 1 ? 1 : 0;
                if (values <= NearestValues && repeats > MaxNearestRepeats)
                {
                    return 1;
                }
            }

            return values < NearestValues ? double.NaN : (repeats + 1.0) / (values + 2);
        }
    }
}
