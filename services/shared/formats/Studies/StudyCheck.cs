using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;

namespace Biomech.Formats.Studies;

/// <summary>Everything that would stop a study from being read, and what deserves a look. Nothing is stored or analysed.</summary>
internal sealed record StudyCheck(int Recordings, int Signals, IReadOnlyList<string> Errors, IReadOnlyList<string> Warnings)
{
    /// <param name="save">Holds a recording's samples until it has been judged.</param>
    /// <param name="judge">Gives the synchronizer's warnings about a recording's times, samples and events.</param>
    /// <param name="review">Gives what the study's settings name that the study does not have.</param>
    public static async Task<StudyCheck> RunAsync(
        string path,
        Func<IReadOnlyList<double[]>, Task<Samples>> save,
        Func<Recording, Task<IReadOnlyList<string>>> judge,
        CancellationToken cancellation,
        Func<IReadOnlyList<Recording>, IEnumerable<string>>? review = null)
    {
        var problems = new Problems();
        var warnings = new List<string>();
        var signals = 0;
        var study = problems.Try(() => StudyFile.ReadUsable(path, problems: problems)) ?? new StudyDescription("", [], []);
        foreach (var reason in study.Rejected.Select(rejected => rejected.Reason).Concat(study.UnlistedIds))
        {
            problems.Report(new BadInputException(reason));
        }

        if (study.Recordings.Count == 0 && problems.Messages.Count == 0)
        {
            problems.Report(StudyFile.NothingFound(path, study));
        }

        warnings.AddRange(study.Omissions);
        foreach (var description in study.Recordings)
        {
            cancellation.ThrowIfCancellationRequested();
            var decoded = await RecordingDecoder.DecodeAsync(description, save, problems);
            var recording = RecordingDecoder.Describe(description, decoded);
            var found = recording.Warnings.Concat(Doubts(recording)).Concat(await judge(recording));
            warnings.AddRange(found.Select(warning => $"recording '{recording.Id}': {warning}"));
            signals += recording.Signals.Count;
        }

        var people = study.Recordings.Select(description => description.Facts.Participant).Distinct();
        warnings.AddRange(people.SelectMany(ParticipantList.Doubts, (person, doubt) => $"participant '{person.Id}': {doubt}."));
        List<Recording> described = [.. study.Recordings.Select(description => description.Facts)];
        warnings.AddRange(VisitList.Doubts(described));

        // A recording or table that could not be read may hold the very label or fact that seems to be missing.
        if (review is not null && problems.Messages.Count == 0)
        {
            var file = Directory.Exists(path) ? StudyFile.Find(Directory.GetFiles(path))[0] : path;
            foreach (var mistake in review(described))
            {
                problems.Report(new BadInputException($"{file}, {mistake}"));
            }
        }

        return new StudyCheck(study.Recordings.Count + study.Rejected.Count, signals, problems.Messages, warnings);
    }

    private static IEnumerable<string> Doubts(Recording recording)
    {
        var measuresUse = SettingsLayers.Resolve(recording).Kinematics.ArmUse.Enabled;
        if (recording.Side == Side.Unspecified && recording.Signals.Any(signal => SignalMapping.Segments.Contains(signal.Name)))
        {
            yield return measuresUse ? "Comparing arms needs the wrist's side; add 'side'." : "Joint angles need the arm; add 'side'.";
        }

        var hasWrist = recording.Signals.Any(signal => signal is { Kind: SignalKind.Acc, Name: "forearm" });
        if (measuresUse && !hasWrist && recording.Signals.Count > 0)
        {
            yield return "Arm use needs an 'acc' named forearm; give its file 'sensor: forearm'.";
        }
    }
}
