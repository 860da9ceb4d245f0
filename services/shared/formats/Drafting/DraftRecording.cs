using Biomech.Formats.Patterns;

namespace Biomech.Formats.Drafting;

/// <summary>Files that seem to have been recorded together.</summary>
/// <param name="Participant">The id that the draft gives the person.</param>
internal sealed record DraftRecording(string Participant, List<(DraftPath Path, FileSketch Sketch)> Files)
{
    public const string PoseTask = "n-pose";

    public DraftPath Path => Files[0].Path;

    public DraftPath? Events { get; set; }

    public bool HasOrientation => Files.Exists(file => file.Sketch.HasOrientation);

    public bool IsDailyWear => Files.TrueForAll(file => file.Sketch.IsDailyWear);

    public bool IsPose => HasOrientation && PathGuesses.Pose().IsMatch(Path.TextOf(Role.Task) ?? "");

    public string? Side => Path.TextOf(Role.Side)?[0] switch
    {
        'l' or 'L' => "left",
        'r' or 'R' => "right",
        _ => null,
    };

    /// <summary>What a field of its paths stands for in the study.</summary>
    public string ValueOf(string field) => field switch
    {
        "participant" => Participant,
        "side" => Side ?? Path.TextOf(Role.Side) ?? "",
        "task" when IsPose => PoseTask,
        _ => SpellingOf(field),
    };

    public string SpellingOf(string field) => Path.Fields.Find(known => known.Field == field).Text;

    public string Id => PathPattern.Fill(IdTemplate, ValueOf);

    public string IdTemplate =>
        string.Join('-', Path.Fields.Select(known => known.Field).Prepend("participant").Distinct().Select(name => $"{{{name}}}"));
}
