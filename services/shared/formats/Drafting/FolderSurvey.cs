using System.Text.RegularExpressions;
using Biomech.Contracts;
using Biomech.Formats.Readers;
using Biomech.Formats.Studies;
using Biomech.Formats.Text;

namespace Biomech.Formats.Drafting;

/// <summary>What the files in a folder are: recordings, events tables, a participants table, or none of these.</summary>
internal sealed partial class FolderSurvey
{
    private const int DeepestFolder = 6;

    // A larger file holds samples, and is not worth reading as a table of events or people.
    private const int LargestTableBytes = 1 << 20;

    private static readonly string[] Ignored =
        [".md", ".json", ".yaml", ".yml", ".pdf", ".png", ".jpg", ".jpeg", ".svg", ".html", ".docx", ".py", ".m", ".r", ".zip", ".mp4"];

    private static readonly string[] PartWords =
    [
        "emg", "imu", "imus", "markers", "motion", "angles", "force", "events", "raw", "chest", "thorax", "trunk", "torso", "upper",
        "lower", "arm", "fore", "upperarm", "lowerarm", .. SignalMapping.Segments,
    ];

    /// <param name="describe">Turns a file into what is kept of it, so that only one is in memory at a time.</param>
    public FolderSurvey(string folder, Func<string, FileContent, List<string>> describe, CancellationToken cancellation)
    {
        var search = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = DeepestFolder };
        var paths = Directory.GetFiles(folder, "*", search);
        var results = paths.Where(path => path.Replace('\\', '/').EndsWith("/store/biomech.db", StringComparison.Ordinal))
            .Select(path => path[..^"store/biomech.db".Length]).ToList();
        foreach (var path in paths.Order(StringComparer.Ordinal).Where(path => !results.Exists(path.StartsWith)))
        {
            cancellation.ThrowIfCancellationRequested();
            var relative = Path.GetRelativePath(folder, path).Replace('\\', '/');
            if (Ignored.Contains(Path.GetExtension(path).ToLowerInvariant())
                || Path.GetFileName(path).StartsWith("~$", StringComparison.Ordinal))
            {
                continue;
            }

            if (HasColumn(path, "onset"))
            {
                Events.Add(relative);
            }
            else if (Participants is null && ParticipantsName().IsMatch(Path.GetFileName(path)) && HasColumn(path, ParticipantList.IdKeys))
            {
                Participants = relative;
            }
            else
            {
                try
                {
                    Files.Add((relative, describe(relative, RecordingFile.Read(path))));
                }
                catch (BadInputException error)
                {
                    Skipped.Add(error.Message.Replace(path, relative, StringComparison.Ordinal));
                }
            }
        }
    }

    public List<(string Path, List<string> Lines)> Files { get; } = [];

    public List<string> Events { get; } = [];

    public string? Participants { get; }

    public List<string> Skipped { get; } = [];

    /// <summary>What the names of one recording's files share: their folder, and all but the sensor or the kind of signal.</summary>
    public static string RecordingKey(string path)
    {
        var folder = Path.GetDirectoryName(path);
        var stem = Path.GetFileNameWithoutExtension(path);
        var words = DotStart().Match(stem) is { Success: true } start ? [start.Value] : SignalGuesses.Words(DeviceId().Replace(stem, ""));
        return $"{folder}/{string.Join('_', words.Where(word => !PartWords.Contains(word)))}";
    }

    private static bool HasColumn(string path, params string[] names) =>
        new FileInfo(path).Length < LargestTableBytes && new Problems().Try(() => TextTable.Read(path, names)) is not null;

    [GeneratedRegex("participant|subject|patient", RegexOptions.IgnoreCase)]
    private static partial Regex ParticipantsName();

    [GeneratedRegex("[_-]00[0-9A-F]{6}$", RegexOptions.IgnoreCase)]
    private static partial Regex DeviceId();

    [GeneratedRegex(@"(?<=_)\d{8}_\d{6}(?=(_\d{3})?$)")]
    private static partial Regex DotStart();
}
