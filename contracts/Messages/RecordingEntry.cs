using Google.Protobuf.WellKnownTypes;

namespace Biomech.Contracts.V1;

public sealed partial class RecordingEntry
{
    internal static RecordingEntry For(Recording recording, BlobRef revision, Timestamp storedAt) => new()
    {
        Study = recording.Study,
        Id = recording.Id,
        Site = recording.Participant.Site,
        Participant = recording.Participant.Id,
        Revision = revision,
        StoredAt = storedAt,
        ChangedAt = storedAt,
    };
}
