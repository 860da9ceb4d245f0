using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Formats.Readers;

namespace Biomech.Formats.Studies;

/// <param name="Place">Where the study file says this, for errors.</param>
public sealed record SignalDescription(string Place, SignalKind Kind, IReadOnlyList<string> From, string? Name, string? Unit);

/// <param name="Signals">Empty to take what the format says that its channels are.</param>
public sealed record FileDescription(
    string Place, string Path, double? RateHz, string? Sensor, string? Clock, IReadOnlyList<SignalDescription> Signals)
{
    /// <summary>The only other files that its reader may open.</summary>
    public IReadOnlyList<string> Sidecars { get; init; } = [];

    /// <summary>The arm to take where the format describes both.</summary>
    public Side Side { get; init; }

    /// <summary>Where the file's time 0 lies on the recording's clock.</summary>
    public double OffsetS { get; init; }

    /// <summary>Null to take what the file says, or else z-up.</summary>
    public EarthFrame? Frame { get; init; }

    /// <summary>Its quaternions turn the room's frame into the sensor's.</summary>
    public bool HasInverseQuaternions { get; init; }

    /// <summary>For a file of several sensors: the segment of each that is to be read, by its name in the file.</summary>
    public IReadOnlyDictionary<string, string>? Sensors { get; init; }

    /// <summary>Set when the recording's events are taken from this file.</summary>
    public EventRule? Events { get; init; }
}

/// <param name="Facts">The recording without its signals and files.</param>
/// <param name="HasEventsTable">Otherwise the files' own markers are its events.</param>
public sealed record RecordingDescription(string Place, Recording Facts, IReadOnlyList<FileDescription> Files, bool HasEventsTable)
{
    /// <summary>Where it names other recordings, if that is known better than by <see cref="Place"/>.</summary>
    public IReadOnlyDictionary<RecordingReference, string>? ReferencePlaces { get; init; }

    /// <summary>The pose or calibration movement that the whole recording is, if any.</summary>
    public string? CalibrationTask { get; init; }
}

public sealed record RejectedRecording(string Id, string Reason);

public sealed record StudyDescription(
    string Name, IReadOnlyList<RecordingDescription> Recordings, IReadOnlyList<RejectedRecording> Rejected)
{
    /// <summary>A message for each id that a recording names and the study does not list. A gateway may have it from elsewhere.</summary>
    public IReadOnlyList<string> UnlistedIds { get; init; } = [];

    /// <summary>The recordings of patterns that lack a file. They are left out until it comes.</summary>
    public IReadOnlyList<RejectedRecording> Incomplete { get; init; } = [];

    /// <summary>The files that fit no pattern, relative to the study file.</summary>
    public IReadOnlyList<string> UnmatchedFiles { get; init; } = [];

    /// <summary>A line for each recording and file that the patterns leave out. These name files, so are never stored.</summary>
    internal IEnumerable<string> Omissions => Incomplete
        .Select(recording => $"recording '{recording.Id}' is left out: {recording.Reason}")
        .Concat(UnmatchedFiles.Select(path => $"{path} fits no pattern; correct its name, or list it under 'ignore'."));
}
