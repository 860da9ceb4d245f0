using Biomech.Contracts;
using Biomech.Contracts.V1;

namespace Biomech.Formats.Studies;

/// <summary>Everything that would stop a study from being read, and what deserves a look. Nothing is stored or analysed.</summary>
internal sealed record StudyCheck(int Recordings, int Signals, IReadOnlyList<string> Errors, IReadOnlyList<string> Warnings)
{
    // Our own allowances: before the start for rounding, and after the end, as a share of the length, for lost samples.
    private const double SlackS = 0.05;
    private const double SlackShare = 0.1;

    public static async Task<StudyCheck> RunAsync(string path, CancellationToken cancellation)
    {
        var problems = new Problems();
        var warnings = new List<string>();
        var signals = 0;
        var study = problems.Try(() => StudyFile.ReadUsable(path, problems: problems)) ?? new StudyDescription("", [], []);
        foreach (var reason in study.Rejected.Select(rejected => rejected.Reason).Concat(study.UnlistedIds))
        {
            problems.Report(new BadInputException(reason));
        }

        foreach (var description in study.Recordings)
        {
            cancellation.ThrowIfCancellationRequested();
            var decoded = await RecordingDecoder.DecodeAsync(description, Measure, problems);
            var recording = RecordingDecoder.Describe(description, decoded);
            warnings.AddRange(recording.Warnings.Concat(Doubts(recording)).Select(warning => $"recording '{recording.Id}': {warning}"));
            signals += recording.Signals.Count;
        }

        var people = study.Recordings.Select(description => description.Facts.Participant).Distinct();
        warnings.AddRange(people.SelectMany(ParticipantList.Doubts, (person, doubt) => $"participant '{person.Id}': {doubt}."));
        return new StudyCheck(study.Recordings.Count + study.Rejected.Count, signals, problems.Messages, warnings);
    }

    private static Task<Samples> Measure(IReadOnlyList<double[]> channels) => Task.FromResult(new Samples
    {
        ChannelCount = channels.Count,
        Length = channels[0].Length,
        MissingCount = channels.Sum(channel => channel.LongCount(value => !double.IsFinite(value))),
    });

    private static IEnumerable<string> Doubts(Recording recording)
    {
        static bool IsEmpty(Samples samples) => samples.MissingCount == (long)samples.Length * samples.ChannelCount;
        foreach (var signal in recording.Signals.Where(signal => IsEmpty(signal.Samples)))
        {
            yield return $"Signal '{signal.Name}' has only empty samples.";
        }

        if (recording.Side == Side.Unspecified && recording.Signals.Any(signal => SignalMapping.Segments.Contains(signal.Name)))
        {
            yield return "Joint angles need the arm; add 'side'.";
        }

        // Lost samples make a signal last longer than its rows, so only events well beyond it are named.
        var timed = recording.Signals.Where(signal => signal.Clock == "").ToList();
        if (timed.Count == 0)
        {
            yield break;
        }

        var startS = timed.Min(signal => signal.StartS);
        var endS = timed.Max(signal => signal.EndS);
        var latestS = endS + (SlackShare * (endS - startS));
        var outside = recording.Events.Where(entry => entry.OnsetS > latestS || entry.OnsetS + entry.DurationS < startS - SlackS);
        if (outside.ToList() is [var first, ..] all)
        {
            yield return $"{all.Count} event(s), from '{first.TrialType}' at {first.OnsetS:0.###} s on, lie outside the signals " +
                $"({startS:0.###} to {endS:0.###} s); give onsets in seconds on the first file's clock.";
        }
    }
}
