using Biomech.Contracts;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;

namespace Biomech.Formats.Studies;

/// <summary>Checks the ids by which a study's recordings name one another.</summary>
internal sealed class ReferenceCheck(StudyDescription study)
{
    private readonly ILookup<string, Recording> _recordings = study.Recordings
        .ToLookup(recording => recording.Facts.Id, recording => recording.Facts, StringComparer.OrdinalIgnoreCase);

    // These have a fault of their own, such as files that have not come yet. Whatever names them is in order, and waits.
    private readonly HashSet<string> _rejectedIds =
        new(study.Rejected.Concat(study.Incomplete).Select(rejected => rejected.Id), StringComparer.OrdinalIgnoreCase);

    private readonly List<string> _unlisted = [];

    /// <summary>Sets aside each recording that names one that cannot serve it, and notes the ids that the study does not list.</summary>
    public static StudyDescription Apply(StudyDescription study, Problems problems)
    {
        var check = new ReferenceCheck(study);
        var usable = new List<RecordingDescription>();
        var rejected = study.Rejected.ToList();
        foreach (var recording in study.Recordings)
        {
            try
            {
                check.Check(recording, problems);
                usable.Add(recording);
            }
            catch (BadInputException error)
            {
                rejected.Add(new RejectedRecording(recording.Facts.Id, error.Message));
            }
        }

        return study with { Recordings = usable, Rejected = rejected, UnlistedIds = check._unlisted };
    }

    // Where faults are gathered, an unknown participant has been reported already and left blank.
    private static bool HasParticipant(Recording recording) => recording.Participant.Id != "";

    private void Check(RecordingDescription description, Problems problems)
    {
        var recording = description.Facts;
        foreach (var reference in RecordingReference.All)
        {
            var place = description.ReferencePlaces?[reference] ?? description.Place;
            foreach (var id in reference.IdsIn(recording).Where(id => !_rejectedIds.Contains(id)))
            {
                var naming = $"{place}: recording {reference.Describe(recording, id)}";
                if (_recordings[id].FirstOrDefault() is not { } named)
                {
                    var others = _recordings.Select(known => known.Key).Concat(_rejectedIds).Except([recording.Id]);
                    _unlisted.Add($"{naming}, but no such recording is listed{Spelling.NearestHint(id, others)}; correct the id.");
                }
                else if (HasParticipant(recording) && HasParticipant(named) && RecordingReference.Mismatch(recording, named) is { } fault)
                {
                    problems.Report(new BadInputException($"{naming}, but {fault}"));
                }
            }
        }
    }
}
