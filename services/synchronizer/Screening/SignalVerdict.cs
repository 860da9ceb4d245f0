namespace Biomech.Synchronizer.Screening;

/// <summary>All that is wrong with the samples that a signal has.</summary>
internal sealed record SignalVerdict(List<Fault> Faults)
{
    public Mismatch? Mismatch { get; init; }

    public bool IsConstant { get; init; }

    public bool IsNoisy { get; init; }

    /// <summary>How far from zero it gets. Not measured for raw EMG.</summary>
    public double Size { get; init; }

    /// <summary>Each kind of fault is blanked, in place, before the next is sought, since it would pass for that or hide it.</summary>
    /// <param name="isMeaningKnown">Another electrode of the same array has shown that kind and unit are right.</param>
    public static SignalVerdict Of(Trace trace, bool isMeaningKnown = false)
    {
        if (trace.IsConstant)
        {
            return new SignalVerdict([]) { IsConstant = true, Size = SignalMeaning.SizeOf(trace) };
        }

        var faults = Blanked(trace, FilledSamples.Find(trace));
        faults.AddRange(Blanked(trace, Spikes.Find(trace)));
        var cleaned = new Trace(trace.Kind, trace.Unit, trace.RateHz, trace.Channels);
        var mismatch = isMeaningKnown ? null : SignalMeaning.Judge(cleaned);
        faults.AddRange(Clipping.Find(cleaned with { Kind = mismatch?.TrueKind ?? trace.Kind }));
        var verdict = new SignalVerdict(faults) { Mismatch = mismatch };
        return trace.IsRawEmg ? verdict : verdict with { IsNoisy = trace.IsNoisy, Size = SignalMeaning.SizeOf(trace) };
    }

    private static List<Fault> Blanked(Trace trace, List<Fault> faults)
    {
        foreach (var fault in faults)
        {
            Array.ForEach(trace.Channels, values => values.AsSpan(fault.Run.Range).Fill(double.NaN));
        }

        return faults;
    }
}
