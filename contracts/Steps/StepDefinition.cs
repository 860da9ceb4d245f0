using Biomech.Contracts.V1;

namespace Biomech.Contracts.Steps;

public enum StepScope
{
    Recording,
    Participant,
    Study,
}

/// <summary>The parts of a recording's description that a step reads.</summary>
[Flags]
public enum Facts
{
    None = 0,
    Side = 1 << 0,
    Events = 1 << 1,

    /// <summary>The synchronizer's trials.</summary>
    Trials = 1 << 2,
    Labels = 1 << 3,
    Mvc = 1 << 4,

    /// <summary>The affected and dominant sides, and any further facts.</summary>
    Participant = 1 << 5,

    /// <summary>The ids of recording, participant and site. Steps that cover several recordings always get them.</summary>
    Identity = 1 << 6,

    /// <summary>The protocol's name, description and tasks.</summary>
    Protocol = 1 << 7,

    /// <summary>File hashes, the readers' warnings, the ids that it names and the keys of earlier steps.</summary>
    Provenance = 1 << 8,

    /// <summary>Where the recordings' analysis settings disagree. The step's own settings are then agreed between the sites.</summary>
    SettingDifferences = 1 << 12,
}

/// <summary>
/// Declares a step and everything that it reads. The planner hands the step nothing else and keys its result by exactly that,
/// so a result can neither go stale nor be recomputed for a change that it cannot see.
/// </summary>
/// <param name="Version">Raise it whenever the same input would give another output.</param>
public sealed record StepDefinition(string Service, string Name, int Version, StepScope Scope)
{
    public string Id => $"{Service}.{Name}";

    /// <summary>The widest scope that its result depends on, through earlier steps too.</summary>
    public StepScope Reach => Needs.Concat(Uses).Select(earlier => earlier.Reach).Append(Scope).Max();

    /// <summary>
    /// Whether the step concerns an uploaded recording with these settings. A step that covers several recordings gets those
    /// that it concerns.
    /// </summary>
    public Func<Recording, AnalysisSettings, bool> AppliesTo { get; init; } = (_, _) => true;

    /// <summary>The step exists only where it concerns at least this many recordings.</summary>
    public int MinimumRecordings { get; init; } = 1;

    /// <summary>The kinds of signal that it reads: as uploaded for the synchronizer, as synchronised for every other step.</summary>
    public IReadOnlyList<SignalKind> Signals { get; init; } = [];

    public Facts Reads { get; init; }

    /// <summary>The settings that it reads, as field numbers in its own service's settings. Null, the default, is all of them.</summary>
    public IReadOnlyList<int>? Settings { get; init; }

    /// <summary>
    /// Earlier steps that it cannot do without. It concerns only the recordings that they do, and leaves out those where they fail.
    /// </summary>
    public IReadOnlyList<StepDefinition> Needs { get; init; } = [];

    /// <summary>Earlier steps that it reads where they exist. It runs even when they fail, and is told why they did.</summary>
    public IReadOnlyList<StepDefinition> Uses { get; init; } = [];

    /// <summary>
    /// The keys under which a recording names others that this step reads too, each cut down as the recording itself is. The step
    /// gives nothing for a recording until all that it names are usable.
    /// </summary>
    public IReadOnlyList<RecordingReference> References { get; init; } = [];
}
