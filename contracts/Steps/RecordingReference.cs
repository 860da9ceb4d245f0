using Biomech.Contracts.V1;
using Google.Protobuf.Collections;

namespace Biomech.Contracts.Steps;

/// <summary>A key by which a recording names other recordings of the same arm, for steps to read beside it.</summary>
/// <param name="Key">Its name in <c>study.yaml</c>.</param>
/// <param name="IdsIn">The field that holds the ids.</param>
/// <param name="InputsIn">The field in which a step gets those recordings.</param>
public sealed record RecordingReference(
    string Key,
    Func<Recording, RepeatedField<string>> IdsIn,
    Func<RecordingInput, RepeatedField<RecordingInput>> InputsIn)
{
    /// <summary>Recordings whose poses and calibration movements serve this one.</summary>
    public static RecordingReference Calibration { get; } =
        new("calibration", recording => recording.Calibration, input => input.Calibrations);

    /// <summary>Recordings whose maximal or reference contractions this one's envelopes are divided by.</summary>
    public static RecordingReference EmgReference { get; } =
        new("emg_reference", recording => recording.EmgReference, input => input.EmgReferences);

    public static IReadOnlyList<RecordingReference> All { get; } = [Calibration, EmgReference];

    /// <summary>The ids that a recording names under any key.</summary>
    public static IEnumerable<string> AllIdsIn(Recording recording) => All.SelectMany(reference => reference.IdsIn(recording));

    /// <summary>The start of a sentence about one id, such as <c>'reach' names 'pose' under 'calibration'</c>.</summary>
    public string Describe(Recording recording, string namedId) => $"'{recording.Id}' names '{namedId}' under '{Key}'";

    /// <summary>Why the named recording cannot serve the first, with the remedy. Null when it can.</summary>
    public static string? Mismatch(Recording recording, Recording named)
    {
        if (named.Id == recording.Id)
        {
            return "that is the recording itself, which is always read; name only other recordings.";
        }

        if (named.Participant.Site != recording.Participant.Site || named.Participant.Id != recording.Participant.Id)
        {
            return "that is another participant's recording; name one of the same participant.";
        }

        if (named.Side == recording.Side)
        {
            return null;
        }

        return named.Side == Side.Unspecified || recording.Side == Side.Unspecified
            ? "only one of the two has a 'side'; give both the same."
            : "that is a recording of the other side; name one of the same arm, or correct 'side'.";
    }
}
