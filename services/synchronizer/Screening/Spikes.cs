using System.Numerics;
using Biomech.Contracts.V1;
using Biomech.Numerics;

namespace Biomech.Synchronizer.Screening;

/// <summary>Finds samples that leap away and back faster than a body can, with calm on both sides. Every limit is our own.</summary>
internal static class Spikes
{
    // Steps are first looked over in blocks. Those in the top fiftieth, or the top few, may be spikes.
    private const int BlockSteps = 32;
    private const double BusiestShare = 0.02;
    private const int FewestBusiestBlocks = 3;

    private const int FewestCalmSamples = 10;
    private const double CalmS = 0.05;

    // A spike's edges are its steps of at least this share of the largest, and it comes back to within the second.
    private const double EdgeShare = 0.3;
    private const double MaxOffsetShare = 0.5;

    // A motor unit or a heartbeat also stands out from rest, but not from the muscle's own strongest activity.
    private const double MinEmgOverBusiest = 1.5;
    private const double SureEmgOverBusiest = 3;
    private const double MinEmgOverCalm = 3;
    private const double SureEmgOverCalm = 12;
    private const double LongestEmgSpikeS = 0.01;

    // In a resting muscle, one motor unit may be all the activity there is. At a low rate it looks just like a spike.
    private const double LargestMotorUnitMv = 0.3;
    private const double MinSlowEmgOverBusiest = 15;
    private const double SlowestResolvingEmgHz = 490;

    // Longer than a gap that is bridged, so that the levels before and after a jump are filtered apart.
    private const double JumpS = 0.02;

    private const double MinOverCalm = 6;
    private const double LongestSpikeS = 0.1;

    // A real knock on a sensor lasts longer than this, or rings on.
    private const int LongestInertialSpike = 3;
    private const double MinInertialOverCalm = 20;

    public static List<Fault> Find(Trace trace)
    {
        var largestSteps = LargestSteps(trace);
        var busiestBlocks = Math.Max(FewestBusiestBlocks, (int)(BusiestShare * largestSteps.Length));
        var busiest = largestSteps.Where(step => step > 0).OrderDescending().Skip(busiestBlocks).FirstOrDefault(double.NaN);
        var minStep = MinStep(trace, busiest);
        var spikes = new List<Fault>();
        for (var block = 0; block < largestSteps.Length; block++)
        {
            for (var index = block * BlockSteps; largestSteps[block] > minStep && index < (block + 1) * BlockSteps; index++)
            {
                var isNew = spikes.Count == 0 || index >= spikes[^1].Run.End;
                if (isNew && trace.StepAfter(index) > minStep && FaultAround(trace, index, busiest) is { } fault)
                {
                    spikes.Add(fault);
                }
            }
        }

        return spikes;
    }

    /// <summary>The smallest leap that matters, in the signal's unit.</summary>
    private static double MinStep(Trace trace, double busiest) => trace.Kind switch
    {
        SignalKind.Emg or SignalKind.EmgArray => Math.Max(
            trace.Unit == "mV" ? LargestMotorUnitMv : 0,
            busiest * (trace.RateHz < SlowestResolvingEmgHz ? MinSlowEmgOverBusiest : MinEmgOverBusiest)),
        SignalKind.Marker => 0.02,
        SignalKind.Angle => 5,

        // A turn of about 6°.
        SignalKind.Orientation => 0.05,
        SignalKind.Gyr => 2,
        SignalKind.Acc => 40,
        _ => MinOverCalm * busiest,
    };

    private static double[] LargestSteps(Trace trace)
    {
        var largest = new double[(trace.Length + BlockSteps - 2) / BlockSteps];
        for (var block = 0; block < largest.Length; block++)
        {
            var first = block * BlockSteps;
            if (trace.IsRawEmg && first + BlockSteps < trace.Length)
            {
                largest[block] = LargestStep(trace.Channels[0].AsSpan(first, BlockSteps + 1));
                continue;
            }

            for (var index = first; index < first + BlockSteps; index++)
            {
                largest[block] = Math.Max(largest[block], trace.StepAfter(index));
            }
        }

        return largest;
    }

    /// <summary>Nearly all of a study's samples are EMG, so its steps are taken as vectors. A missing one is never the larger.</summary>
    private static double LargestStep(ReadOnlySpan<double> block)
    {
        var lanes = Vector<double>.Zero;
        for (var index = 0; index < BlockSteps; index += Vector<double>.Count)
        {
            var steps = Vector.Abs(new Vector<double>(block[(index + 1)..]) - new Vector<double>(block[index..]));
            lanes = Vector.ConditionalSelect(Vector.GreaterThan(steps, lanes), steps, lanes);
        }

        var largest = 0.0;
        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            largest = Math.Max(largest, lanes[lane]);
        }

        return largest;
    }

    private static Fault? FaultAround(Trace trace, int step, double busiest)
    {
        if (SpikeAround(trace, step, busiest) is { } spike)
        {
            return new Fault(FaultKind.Spike, spike);
        }

        return JumpAt(trace, step, busiest) is { } jump ? new Fault(FaultKind.Jump, jump) : null;
    }

    /// <summary>A high-pass would turn a leap to another level into a burst. An array would lose all its electrodes to one.</summary>
    private static IndexRun? JumpAt(Trace trace, int step, double busiest)
    {
        var jump = new IndexRun(step, step + trace.SamplesIn(JumpS));
        var before = new IndexRun(step - trace.SamplesIn(CalmS), step - 1);
        var after = new IndexRun(step + trace.SamplesIn(LongestEmgSpikeS), step + trace.SamplesIn(CalmS));
        if (trace.Kind != SignalKind.Emg || trace.RateHz < SlowestResolvingEmgHz || !trace.Has(before.Start) || !trace.Has(after.End))
        {
            return null;
        }

        var calm = before.Indices.Concat(after.Indices).Max(trace.StepAfter);
        var shift = trace.Distance(before.End, after.Start);
        return shift > SureEmgOverCalm * calm && shift > SureEmgOverBusiest * busiest ? jump : null;
    }

    /// <summary>The spike that has this step as one of its edges, if there is one.</summary>
    private static IndexRun? SpikeAround(Trace trace, int step, double busiest)
    {
        var longest = trace.Kind switch
        {
            SignalKind.Emg or SignalKind.EmgArray => Math.Max(1, trace.SamplesIn(LongestEmgSpikeS)),
            SignalKind.Acc or SignalKind.Gyr => LongestInertialSpike,

            // No size is impossible for these, and a brief burst of activity looks like a long spike.
            SignalKind.Envelope or SignalKind.Force => Math.Max(LongestInertialSpike, trace.SamplesIn(LongestEmgSpikeS)),
            _ => Math.Max(1, trace.SamplesIn(LongestSpikeS)),
        };
        var near = new IndexRun(step - longest, step + longest + 1).Indices;
        var leap = near.Max(trace.StepAfter);
        var edges = near.Where(index => trace.StepAfter(index) > EdgeShare * leap).ToList();
        var run = new IndexRun(edges[0] + 1, edges[^1] + 1);
        if (run.Length == 0 || run.Length > longest)
        {
            return null;
        }

        // The step next to each edge may be the spike's own foot.
        var reach = Math.Max(FewestCalmSamples, trace.SamplesIn(CalmS));
        var before = new IndexRun(edges[0] - 1 - reach, edges[0] - 1);
        var after = new IndexRun(edges[^1] + 2, edges[^1] + 2 + reach);
        var calm = before.Indices.Concat(after.Indices).Max(trace.StepAfter);
        var standsOut = trace.IsRawEmg
            ? leap > SureEmgOverCalm * calm || (leap > MinEmgOverCalm * calm && leap > SureEmgOverBusiest * busiest)
            : leap > calm * (trace.Kind is SignalKind.Acc or SignalKind.Gyr ? MinInertialOverCalm : MinOverCalm);
        var comesBack = trace.Distance(run.Start - 1, run.End) < (MaxOffsetShare * leap) + (trace.IsRawEmg ? 0 : run.Length * calm);
        if (!standsOut || !comesBack)
        {
            return null;
        }

        var start = trace.StepAfter(edges[0] - 1) > calm ? run.Start - 1 : run.Start;
        var end = trace.StepAfter(edges[^1] + 1) > calm ? run.End + 1 : run.End;
        return new IndexRun(start, end);
    }
}
