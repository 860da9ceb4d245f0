using Biomech.Contracts;
using Biomech.Formats.Studies;
using static Biomech.Formats.Drafting.DraftText;

namespace Biomech.Formats.Drafting;

/// <summary>A commented study file for the recordings in a folder.</summary>
internal sealed record StudyDraft(string Yaml, int Recordings, int Guesses, int Gaps)
{
    private static readonly string[] CalibrationLines =
    [
        "analysis:",
        "  kinematics:",
        $"    calibration: {{posture: relaxed}}  {Guess} the pose was taken standing at ease; or seated",
    ];

    public static StudyDraft Of(string folder, CancellationToken cancellation)
    {
        var survey = new FolderSurvey(folder, cancellation);
        if (survey.Files.Count == 0)
        {
            throw new BadInputException(
                $"{folder}: it holds no recording that Biomech reads. {survey.LeftOut.Values.FirstOrDefault()}".TrimEnd());
        }

        var listed = survey.Participants?.Ids ?? [];
        var files = survey.Files.ToDictionary(file => new DraftPath(file.Key, listed), file => file.Value);
        var tables = survey.Events.ConvertAll(path => new DraftPath(path, listed));
        var uncoded = FolderLayout.Settle(files, tables);
        var ids = ParticipantIds([.. files.Keys], uncoded, listed);
        var recordings = files.GroupBy(file => file.Key.RecordingKey, file => (Path: file.Key, Sketch: file.Value))
            .Select(together => new DraftRecording(ids[together.First().Path.Person], [.. together])).ToList();
        recordings.RemoveAll(ShareBetweenArms(recordings).Contains);
        tables.ForEach(table => Attach(table, recordings));
        var poses = recordings.FindAll(recording => recording.IsPose);
        var patterns = ByLayout(recordings).ConvertAll(alike => new PatternDraft(alike, poses, uncoded.Contains(alike[0].Path.Person)));
        List<string> lines =
        [
            "# Drafted by 'biomech init'. Confirm each line marked GUESS, complete each marked FILL IN, then run 'biomech check'.",
            "# Ids and labels are stored and shown in reports, so keep people's names out of them.",
            $"name: study  {Guess} name the study",
            $"# protocol: n-pose  # or {string.Join(", ", Protocols.BuiltInNames.Where(name => name != "n-pose"))}, or a file",
            .. ParticipantLines(survey.Participants, [.. ids.Values.Distinct(StringComparer.OrdinalIgnoreCase)]),
            .. recordings.Exists(recording => recording.HasOrientation) ? CalibrationLines : [],
            .. Section("patterns:", patterns.SelectMany(pattern => pattern.Lines)),
            .. Section("recordings:  # exceptions to the patterns", patterns.SelectMany(pattern => pattern.Exceptions)),
            .. Section("ignore:", IgnoredLines(survey)),
        ];
        int Count(string mark) => lines.Count(line => line.Contains(mark, StringComparison.Ordinal));
        return new StudyDraft(string.Join('\n', lines) + "\n", recordings.Count, Count(Guess), Count(FillIn));
    }

    private static IEnumerable<string> Section(string heading, IEnumerable<string> lines) =>
        lines.ToList() is { Count: > 0 } some ? some.Indented(2).Prepend(heading) : [];

    /// <summary>Whoever has no code is given one that nobody else has, since a word of a path may be a name.</summary>
    private static Dictionary<string, string> ParticipantIds(List<DraftPath> paths, HashSet<string> uncoded, List<string> listed)
    {
        var people = paths.DistinctBy(path => path.Person).ToList();
        var coded = people.Where(path => !uncoded.Contains(path.Person))
            .ToDictionary(path => path, path => path.TextOf(Role.Participant) ?? "");
        var isCodeShared = coded.Values.Where(code => listed.Count(id => Spelling.Same(id, code)) != 1)
            .CountBy(code => code, StringComparer.OrdinalIgnoreCase).Any(code => code.Value > 1);
        var ids = coded.ToDictionary(
            person => person.Key.Person,
            person => isCodeShared && person.Key.Group != "" ? $"{person.Key.Group}-{person.Value}" : person.Value);
        if (people is [var only] && ids.Count == 0 && listed is [var onlyId])
        {
            return new() { [only.Person] = onlyId };
        }

        var free = Enumerable.Range(1, int.MaxValue).Select(number => $"P{number:00}")
            .Except([.. listed, .. ids.Values], StringComparer.OrdinalIgnoreCase);
        foreach (var (path, id) in people.Except(coded.Keys).Zip(free))
        {
            ids[path.Person] = id;
        }

        return ids;
    }

    /// <summary>Files without a side join the one arm that was recorded with them, and the trunk's sensor joins both.</summary>
    /// <returns>The recordings whose files have joined others.</returns>
    private static List<DraftRecording> ShareBetweenArms(List<DraftRecording> recordings)
    {
        static string Occasion(DraftRecording recording) =>
            recording.Participant + string.Concat(recording.Path.Fields.Where(known => known.Field != "side"));
        var arms = recordings.Where(recording => recording.Side is not null).ToLookup(Occasion);
        var shared = recordings.FindAll(recording => recording.Side is null && arms[Occasion(recording)].ToList() switch
        {
            [] => false,
            _ when recording.Files.TrueForAll(file => SignalGuesses.Segment(file.Path.PartName) == "sternum") => true,
            [var arm] => !arm.Files.Exists(own => recording.Files.Exists(file => file.Sketch.Signals.Overlaps(own.Sketch.Signals))),
            _ => false,
        });
        foreach (var recording in shared)
        {
            arms[Occasion(recording)].ToList().ForEach(arm => arm.Files.AddRange(recording.Files));
        }

        return shared;
    }

    /// <summary>To the recording named like it, else to the only one that has all of its fields.</summary>
    private static void Attach(DraftPath table, List<DraftRecording> recordings)
    {
        var owner = recordings.Find(recording => recording.Path.RecordingKey == table.RecordingKey)
            ?? (recordings.FindAll(recording => recording.Path.Person == table.Person && !table.Fields.Except(recording.Path.Fields).Any())
                is [var only] ? only : null);
        owner?.Events ??= table;
    }

    /// <summary>Recordings that have a file of the same template are of one layout.</summary>
    private static List<List<DraftRecording>> ByLayout(List<DraftRecording> recordings)
    {
        var layouts = new List<(HashSet<string> Templates, List<DraftRecording> Recordings)>();
        foreach (var recording in recordings)
        {
            var own = recording.Files.Select(file => file.Path.Template).ToHashSet();
            var alike = layouts.FindAll(layout => layout.Templates.Overlaps(own));
            layouts.RemoveAll(alike.Contains);
            layouts.Add((
                [.. own, .. alike.SelectMany(layout => layout.Templates)], [.. alike.SelectMany(layout => layout.Recordings), recording]));
        }

        return [.. layouts.Select(layout => layout.Recordings).OrderBy(alike => recordings.IndexOf(alike[0]))];
    }

    private static IEnumerable<string> ParticipantLines(FolderSurvey.Roster? table, List<string> ids)
    {
        if (table is null)
        {
            return Section(
                $"participants:  {Guess} add 'affected: left' or 'right' to compare arms", ids.Select(id => $"- {{id: {Quote(id)}}}"));
        }

        var unlisted = ids.Except(table.Ids, StringComparer.OrdinalIgnoreCase).ToList();
        var gap = unlisted.Count > 0 ? $"  {FillIn} it lacks {Some(unlisted)}; add them, or give their ids under a pattern's 'names'" : "";
        return [$"participants: {Quote(table.Path)}{gap}"];
    }

    /// <summary>By name alone, so that tomorrow's are left out too, unless a recording's file has that name.</summary>
    private static IEnumerable<string> IgnoredLines(FolderSurvey survey)
    {
        var inUse = survey.Files.Keys.Concat(survey.Events).Select(Path.GetFileName).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return survey.LeftOut.GroupBy(file => Path.GetFileName(file.Key) is var name && inUse.Contains(name) ? $"/{file.Key}" : name)
            .Select(alike => $"- {Quote(alike.Key)}  # Left out: {Comment(alike.First().Value)}");
    }
}
