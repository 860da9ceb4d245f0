using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Formats.Readers;
using Biomech.Formats.Studies;
using Biomech.Formats.Text;

namespace Biomech.Formats.Drafting;

/// <summary>A commented study file for the recordings in a folder.</summary>
internal sealed partial record StudyDraft(string Yaml, int Recordings, int Guesses, int Gaps)
{
    private const string Guess = "# GUESS:";
    private const string Gap = "# FILL IN:";
    private const int MostNamesListed = 12;

    private static readonly JsonSerializerOptions Quoting = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private static readonly string[] CalibrationLines =
    [
        "analysis:",
        "  kinematics:",
        "    # Where the pose is a recording of its own, add 'calibration: ITS-ID' to each recording that it serves.",
        $"    calibration: {{posture: relaxed}}  {Guess} the pose was taken standing at ease; or seated",
    ];

    public static StudyDraft Of(string folder, CancellationToken cancellation)
    {
        var kinds = new HashSet<SignalKind>();
        List<string> Describe(string path, FileContent content)
        {
            var guesses = content.Signals.Count > 0 ? [] : SignalGuesses.For(content);
            kinds.UnionWith(content.Signals.Select(signal => signal.Kind).Concat(guesses.Select(guess => guess.Kind)));
            return FileLines(path, content, guesses);
        }

        var survey = new FolderSurvey(folder, Describe, cancellation);
        var groups = survey.Files.GroupBy(file => FolderSurvey.RecordingKey(file.Path)).ToList();
        if (groups.Count == 0)
        {
            throw new BadInputException($"{folder}: it holds no recording that Biomech reads. {survey.Skipped.FirstOrDefault()}".TrimEnd());
        }

        var listed = survey.Participants is { } table && TextTable.Read(Path.Combine(folder, table), ParticipantList.IdKeys) is var people
            ? people.Rows.Select(row => row[people.Find(ParticipantList.IdKeys)]).ToList()
            : [];
        var owners = groups.ConvertAll(group => PathGuesses.ParticipantOf(group.First().Path, listed));
        List<string> lines =
        [
            "# Drafted by 'biomech init'. Confirm each line marked GUESS, complete each marked FILL IN, then run 'biomech check'.",
            "# Ids and labels are stored and shown in reports, so keep people's names out of them.",
            $"name: study  {Guess} name the study",
            $"# protocol: n-pose  # or {string.Join(", ", Protocols.BuiltInNames.Where(name => name != "n-pose"))}, or a file",
            .. survey.Participants is { } path
                ? [$"participants: {Quote(path)}"]
                : owners.Distinct()
                    .Select(id => $"  - {{id: {Quote(id)}, site: local}}  {Guess} add 'affected: left' or 'right' to compare arms")
                    .Prepend("participants:"),
            .. kinds.Overlaps([SignalKind.Gyr, SignalKind.Orientation]) ? CalibrationLines : [],
            "recordings:",
        ];
        var places = groups.Zip(owners, (group, owner) =>
            (Owner: owner, Side: PathGuesses.SideOf(group.First().Path), Time: PathGuesses.TimeOf(group.First().Path))).ToList();
        var keys = groups.ConvertAll(group => group.Key);
        foreach (var (index, group) in groups.Index())
        {
            var (owner, side, time) = places[index];
            lines.Add($"  - id: {Quote($"{owner}-{owners.Take(index + 1).Count(other => other == owner)}")}");
            lines.Add($"    participant: {Quote(owner)}  {Guess} from the path");
            lines.Add(side is null ? "    # side: right" : $"    side: {side}  {Guess} from the path");
            lines.AddRange(LabelLines(time, isAlone: places.Count(place => place == places[index]) == 1));
            lines.Add(PathGuesses.EventsOf(group.Key, survey.Events, keys) is { } events
                ? $"    events: {Quote(events)}  {Guess} from its name and folder"
                : "    # events: events.tsv  # onset, duration, trial_type");
            lines.Add(group.Count() > 1 ? $"    files:  {Guess} these were recorded together, on one clock" : "    files:");
            lines.AddRange(group.SelectMany(file => file.Lines).Select(line => $"      {line}"));
        }

        lines.AddRange(survey.Skipped.Select(reason => $"# Left out: {Comment(reason)}"));
        int Count(string mark) => lines.Count(line => line.Contains(mark, StringComparison.Ordinal));
        return new StudyDraft(string.Join('\n', lines) + "\n", groups.Count, Count(Guess), Count(Gap));
    }

    /// <summary>Recordings that nothing tells apart are repetitions to the statistics, which is easily overlooked.</summary>
    private static string[] LabelLines(string? time, bool isAlone)
    {
        const string averaged = "averaged with this arm's other recordings of the same task and labels";
        return (time, isAlone) switch
        {
            (null, true) => [],
            (null, false) => [$"    # labels: {{time: pre}}  {Guess} {averaged}"],
            (_, true) => [$"    labels: {{time: {time}}}  {Guess} from the path"],
            (_, false) => [$"    labels: {{time: {time}}}  {Guess} from the path; {averaged}"],
        };
    }

    private static List<string> FileLines(string path, FileContent content, List<GuessedSignal> guesses)
    {
        var used = guesses.SelectMany(guess => guess.Channels).Concat(content.Signals.SelectMany(signal => signal.Channels)).ToList();
        List<string> lines = [$"- path: {Quote(path)}  # {content.Format}"];
        if ((used.Count > 0 ? used : content.Channels).Any(channel => channel.Timing.RateHz is null && channel.Values.Length > 1))
        {
            lines.Add($"  rate_hz:  {Gap} the file does not give its sampling rate");
        }

        if (content.Signals.Any(signal => signal.Name is null)
            || guesses.Exists(guess => guess is { Name: null, Kind: not SignalKind.Emg, Channels.Count: > 1 }))
        {
            lines.Add(SignalGuesses.Segment(Path.GetFileNameWithoutExtension(path)) is { } segment
                ? $"  sensor: {segment}  {Guess} from the file's name"
                : $"  sensor:  {Gap} one of {string.Join(", ", SignalMapping.Segments)}");
        }

        if (content.Signals.Count > 0)
        {
            var known = content.Signals.Select(signal => $"{SettingNames.Of(signal.Kind)} {signal.Name}".TrimEnd()).Distinct();
            return [.. lines, $"  # Read without a 'signals' list: {Comment(Some(known))}"];
        }

        lines.Add(guesses.Count > 0 ? "  signals:" : $"  signals:  {Gap} such as [{{kind: emg, from: COLUMN, name: biceps, unit: mV}}]");
        lines.AddRange(guesses.Select(guess => $"    - {SignalEntry(guess, content.Channels)}  {Guess} {guess.Doubt}"));
        var taken = used.Select(channel => channel.Values).ToHashSet();
        var unused = content.Channels.Where(channel => !taken.Contains(channel.Values) && !TimeColumn.HoldsTimes(channel)).ToList();
        if (unused.Count > 0)
        {
            lines.Add($"    # Not used: {Comment(Some(unused.Select(channel => channel.Name)))}");
        }

        return lines;
    }

    private static string SignalEntry(GuessedSignal guess, IReadOnlyList<FileChannel> all)
    {
        var names = guess.Channels.Select(channel => ChannelSelection.UniqueName(all, channel)).ToList();
        var matrix = names[0].Split('[')[0];
        var isRange = names.Count > 1 && names.Index().All(name => name.Item == $"{matrix}[{name.Index + 1}]");
        var from = names switch
        {
            _ when isRange => Quote($"{matrix}[1:{names.Count}]"),
            [var only] => Quote(only),
            _ => $"[{string.Join(", ", names.Select(Quote))}]",
        };
        List<string> parts = [$"kind: {Spelling.Fold(SettingNames.Of(guess.Kind))}", $"from: {from}"];
        if (guess.Name is not null)
        {
            parts.Add($"name: {Quote(guess.Name)}");
        }

        if (guess.Unit is not null)
        {
            parts.Add($"unit: {guess.Unit}");
        }

        return $"{{{string.Join(", ", parts)}}}";
    }

    private static string Some(IEnumerable<string> names) => names.ToList() is { Count: > MostNamesListed } many
        ? $"{string.Join(", ", many.Take(MostNamesListed))} and {many.Count - MostNamesListed} more"
        : string.Join(", ", names);

    private static string Comment(string text) => string.Concat(text.ReplaceLineEndings(" ").Where(letter => !char.IsControl(letter)));

    private static string Quote(string text) => PlainScalar().IsMatch(text) ? text : JsonSerializer.Serialize(text, Quoting);

    [GeneratedRegex(@"^(?!null\z)\w[\w./-]*\z")]
    private static partial Regex PlainScalar();
}
