using System.IO.Enumeration;
using Biomech.Formats.Patterns;
using static Biomech.Formats.Drafting.DraftText;

namespace Biomech.Formats.Drafting;

/// <summary>The entry of <c>patterns</c> for recordings of one layout, with the exceptions that some of them need.</summary>
internal sealed class PatternDraft
{
    private readonly List<DraftRecording> _recordings;
    private readonly List<DraftRecording> _poses;
    private readonly List<string> _fields;
    private readonly string _participant;
    private readonly bool _mapsPeople;
    private readonly string? _events;
    private readonly string? _calibration;
    private readonly Dictionary<string, (DraftPath Path, FileSketch Sketch)> _usualFiles;

    /// <param name="poses">All the folder's pose recordings.</param>
    /// <param name="mapsPeople">The paths have no codes, so each person's word is given one.</param>
    public PatternDraft(List<DraftRecording> recordings, List<DraftRecording> poses, bool mapsPeople)
    {
        var first = recordings[0];
        var trials = recordings.FindAll(recording => !recording.IsPose);
        _recordings = recordings;
        _poses = poses;
        _mapsPeople = mapsPeople;
        _fields = first.Path.Fields.ConvertAll(known => known.Field);
        _participant = first.Path.TextOf(Role.Participant) switch
        {
            null => first.Participant,
            _ when mapsPeople => "{participant}",
            var code => $"{first.Participant[..^code.Length]}{{participant}}",
        };
        _events = trials.Select(trial => trial.Events?.Template).OfType<string>().CountBy(template => template)
            .FirstOrDefault(template => 2 * template.Value > trials.Count).Key;
        _calibration = trials.Exists(trial => trial.HasOrientation)
            ? poses.Select(PoseOfVisit).OfType<string>().FirstOrDefault(template => trials.Exists(trial => HasPose(trial, template)))
            : null;
        _usualFiles = recordings.SelectMany(recording => recording.Files).GroupBy(file => file.Path.Template).ToDictionary(
            alike => alike.Key,
            alike => alike.GroupBy(file => file.Sketch.Layout).OrderByDescending(files => files.Count()).First().First());
    }

    public IEnumerable<string> Lines =>
    [
        $"- id: {Quote(WithPerson(_recordings[0].IdTemplate))}  # {_recordings.Count} recording(s), such as {Comment(_recordings[0].Id)}",
        .. KeyLines().Indented(2),
    ];

    public IEnumerable<string> Exceptions => _recordings.SelectMany(recording => ExceptionLines(recording).ToList() switch
    {
        [] => [],
        var lines => lines.Indented(2).Prepend($"- id: {Quote(recording.Id)}"),
    });

    private bool IsDailyWear => _recordings.TrueForAll(recording => recording.IsDailyWear);

    private string WithPerson(string template) => template.Replace("{participant}", _participant, StringComparison.Ordinal);

    /// <summary>The ids of the poses of one visit and arm. Null if these recordings do not say which visit or arm is theirs.</summary>
    private string? PoseOfVisit(DraftRecording pose)
    {
        var template = PathPattern.Fill(pose.IdTemplate, field => field switch
        {
            "task" => DraftRecording.PoseTask,
            "participant" or "time" or "side" => $"{{{field}}}",
            _ when field.StartsWith("condition", StringComparison.Ordinal) && _fields.Contains(field) => $"{{{field}}}",
            _ => "*",
        });
        var visitFields = PathPattern.FieldsIn(template).Intersect(["time", "side"]).Order();
        return visitFields.SequenceEqual(_fields.Intersect(["time", "side"]).Order()) ? template : null;
    }

    private bool HasPose(DraftRecording trial, string template) =>
        _poses.Exists(pose => FileSystemName.MatchesSimpleExpression(PathPattern.Fill(template, trial.ValueOf), pose.Id));

    private IEnumerable<string> KeyLines()
    {
        if (_participant != "{participant}")
        {
            yield return $"participant: {Quote(_participant)}  {Guess} " +
                (_fields.Contains("participant") ? "one code in two folders is two people" : "the paths name nobody");
        }

        if (IsDailyWear)
        {
            yield return $"protocol: arm-use  {Guess} the sensors were worn in daily life";
            yield return "# analysis: {kinematics: {arm_use: {forearm_axis: y}}}  # for GMAC: the axis that points to the hand";
        }

        if (SideLine() is { } side)
        {
            yield return side;
        }

        var labels = _fields.FindAll(field => field is "time" or "task2" || field.StartsWith("condition", StringComparison.Ordinal));
        if (labels.Count > 0)
        {
            yield return $"labels: {Mapping(labels.Select(field => (field, $"{{{field}}}")))}  {Guess} {Examples(labels)}";
        }

        if (_fields.Contains("task"))
        {
            yield return $"task: \"{{task}}\"  {Guess} {Examples(["task"])}";
        }

        if (_fields.Except(["participant", "side", "task", "time2", "side2", .. labels]).Any())
        {
            yield return $"{Guess} recordings of one arm with the same task and labels are averaged as repetitions";
        }

        if (_calibration is not null)
        {
            yield return $"calibration: {Quote(WithPerson(_calibration))}  {Guess} the sensors stayed in place after the visit's pose";
        }

        if (_events is not null)
        {
            yield return $"events: {Quote(_events)}  {Guess} from its name and folder";
        }

        foreach (var line in NameLines().Concat(FileLines()))
        {
            yield return line;
        }
    }

    private string Examples(List<string> fields) =>
        Some(fields.SelectMany(field => _recordings.Select(recording => recording.ValueOf(field))).Distinct());

    private string? SideLine()
    {
        if (_fields.Contains("side"))
        {
            return $"side: \"{{side}}\"  {Guess} from the path";
        }

        // Noraxon marks each muscle RT or LT.
        var marks = _usualFiles.Values.Where(file => file.Sketch.LoneChannel is not null)
            .SelectMany(file => SignalGuesses.Words(FileSketch.MuscleOf(file.Path))).Intersect(["lt", "rt"]).ToList();
        return marks switch
        {
            [var only] => $"side: {(only == "lt" ? "left" : "right")}  {Guess} from the muscles' names",
            _ when _recordings.Exists(recording => recording.HasOrientation) => $"side:  {FillIn} left or right; joint angles need it",
            _ when IsDailyWear => $"side:  {FillIn} left or right; where the paths do not tell the wrists apart, list each recording",
            _ => "# side: right",
        };
    }

    /// <summary>Names are listed where they change, and where they show a pattern at which separator a field ends.</summary>
    private IEnumerable<string> NameLines()
    {
        var crowded = _usualFiles.Keys.SelectMany(template => template.Split('/'))
            .Where(name => PathPattern.FieldsIn(name).Count(field => field is not ("trial" or "side")) + name.Count('*') > 1)
            .SelectMany(PathPattern.FieldsIn).ToHashSet();
        var lines = new List<string>();
        foreach (var field in _fields.Where(field => field is "time" or "task" or "condition" || (field == "participant" && _mapsPeople)))
        {
            var names = _recordings
                .Select(recording => (Spelling: recording.SpellingOf(field), Name: recording.ValueOf(field)))
                .DistinctBy(name => name.Spelling.ToUpperInvariant())
                .Where(name => name.Spelling != name.Name || crowded.Contains(field)).ToList();
            if (names.Exists(name => name.Spelling != name.Name))
            {
                var doubt = field == "participant" ? "each of these is another person" : "this is the calibration pose";
                lines.Add($"  {field}: {Mapping(names)}  {Guess} {doubt}");
            }
            else if (names.Count > 0)
            {
                lines.Add($"  {field}: {List(names.Select(name => name.Name))}");
            }
        }

        lines.AddRange(WristLines());
        return lines.Count > 0 ? lines.Prepend("names:") : [];
    }

    /// <summary>Patterns know only left, right and their initials.</summary>
    private IEnumerable<string> WristLines()
    {
        var sides = _recordings.Where(_ => _fields.Contains("side"))
            .Select(recording => (Spelling: recording.SpellingOf("side"), Name: recording.ValueOf("side")))
            .DistinctBy(side => side.Spelling.ToUpperInvariant()).ToList();
        if (sides.Exists(side => PathGuesses.MonitorSerial().IsMatch(side.Spelling)))
        {
            var blanks = sides.Select(side => $"{side.Spelling}: {(side.Name == side.Spelling ? "SIDE" : side.Name)}");
            yield return $"  side: {{{string.Join(", ", blanks)}}}  {FillIn} for each SIDE, the wrist that this monitor was on";
        }
        else if (sides.Exists(side => PathGuesses.Wrist().IsMatch(side.Spelling)))
        {
            yield return $"  side: {Mapping(sides)}";
        }
    }

    private List<string> FileLines()
    {
        List<string> lines = [_usualFiles.Count > 1 ? $"files:  {Guess} these were recorded together, on one clock" : "files:"];

        // The first file sets the clock, so it should be one that every recording has.
        var ordered = _usualFiles.OrderBy(entry => IsOptional(entry.Key)).ThenBy(entry => !entry.Value.Sketch.HasOrientation);
        foreach (var (template, file) in ordered)
        {
            lines.AddRange(file.Sketch.Lines(template, file.Path, OnlySide()).Indented(2));
            if (IsOptional(template))
            {
                lines.Add($"    optional: true  {Guess} {_recordings.Count(recording => !Has(recording, template))} recording(s) lack it");
            }
        }

        return lines;
    }

    private static bool Has(DraftRecording recording, string template) => recording.Files.Exists(file => file.Path.Template == template);

    private string? OnlySide() => _recordings.Select(recording => recording.Side).Distinct().ToList() is [var only] ? only : null;

    /// <summary>A file that few recordings have, that no pose has, or that someone never has, was not merely forgotten.</summary>
    private bool IsOptional(string template)
    {
        bool AllLack(IEnumerable<DraftRecording> some) => !some.Any(recording => Has(recording, template));
        var poses = _recordings.FindAll(recording => recording.IsPose);
        return 2 * _recordings.Count(recording => Has(recording, template)) <= _recordings.Count
            || (poses.Count > 0 && AllLack(poses))
            || _recordings.GroupBy(recording => recording.Participant).Any(own => own.Count() > 1 && AllLack(own));
    }

    private IEnumerable<string> ExceptionLines(DraftRecording recording)
    {
        if (_calibration is not null && !HasPose(recording, _calibration))
        {
            yield return $"calibration: []  {Guess} this visit has no pose";
        }

        if (recording.Events is { } events && events.Template != _events)
        {
            yield return $"events: {Quote(events.Path)}  {Guess} from its name and folder";
        }

        if (recording.Files.Exists(file => file.Sketch.Layout != _usualFiles[file.Path.Template].Sketch.Layout))
        {
            yield return $"files:  {Guess} these have other columns than the pattern's";
            foreach (var line in recording.Files.SelectMany(file => file.Sketch.Lines(file.Path.Path, file.Path, recording.Side)))
            {
                yield return $"  {line}";
            }
        }
    }
}
