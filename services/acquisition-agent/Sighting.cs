using Biomech.Formats.Studies;

namespace Biomech.AcquisitionAgent;

/// <summary>A recording in the watched folder, for as long as it stays the same.</summary>
internal sealed class Sighting(RecordingDescription recording, string fingerprint, long since)
{
    public RecordingDescription Recording => recording;

    public string Study => recording.Facts.Study;

    public string Id => recording.Facts.Id;

    /// <summary>Where its notes go.</summary>
    public string Folder => Path.GetDirectoryName(recording.Files[0].Path) ?? ".";

    public string Fingerprint => fingerprint;

    public long Since { get; set; } = since;

    /// <summary>Null until the gateway has it.</summary>
    public LedgerEntry? Upload { get; set; }

    public Exception? Rejection { get; set; }
}
