using Biomech.Numerics;

namespace Biomech.Synchronizer.Screening;

internal enum FaultKind
{
    /// <summary>Zeros that stand for lost samples.</summary>
    Zeros,

    /// <summary>One value, held while samples were lost or the sensor was frozen.</summary>
    Held,

    /// <summary>A number such as -999 that stands for lost samples. The signal jumps to it, so not even the first was measured.</summary>
    Placeholder,

    /// <summary>Raw EMG leaps to another level and does not come straight back, as when an electrode is knocked.</summary>
    Jump,

    Spike,
    Clipped,
}

/// <summary>Samples that are present but are no measurement.</summary>
internal sealed record Fault(FaultKind Kind, IndexRun Run)
{
    /// <summary>The electrode of an array, from 0. Null when all of a signal's channels have the fault.</summary>
    public int? Electrode { get; init; }
}
