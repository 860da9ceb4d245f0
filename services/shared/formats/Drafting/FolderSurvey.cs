using System.Text.RegularExpressions;
using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Formats.Readers;
using Biomech.Formats.Studies;
using Biomech.Formats.Text;

namespace Biomech.Formats.Drafting;

/// <summary>What the files in a folder are: recordings, events tables, a participants table, or none of these.</summary>
internal sealed partial class FolderSurvey
{
    // A larger file holds samples, and is not worth reading as a table of events or people.
    private const int LargestTableBytes = 1 << 20;

    public FolderSurvey(string folder, CancellationToken cancellation)
    {
        var rosters = new List<Roster>();
        foreach (var relative in StudyFolder.Files(folder).Where(path => !StudyFolder.IsDocument(path)))
        {
            cancellation.ThrowIfCancellationRequested();
            var path = Path.Combine(folder, relative);
            var isSmall = new FileInfo(path).Length < LargestTableBytes;
            if (isSmall && new Problems().Try(() => TextTable.Read(path, "onset")) is not null)
            {
                Events.Add(relative);
            }
            else if (isSmall && RosterIn(path, relative) is { } roster)
            {
                rosters.Add(roster);
            }
            else
            {
                Read(path, relative);
            }
        }

        Participants = rosters.OrderByDescending(roster => roster.HasSides).ThenByDescending(roster => roster.Ids.Count).FirstOrDefault();
        foreach (var other in rosters.Where(roster => roster != Participants))
        {
            LeftOut[other.Path] = $"{other.Path}: a second table of participants.";
        }

        if (Files.Values.Any(file => file.IsRecording))
        {
            LeaveOut((_, file) => !file.IsRecording, "no signal was recognised in it; 'biomech inspect' shows what it holds.");
        }

        LeaveOut((_, file) => !file.IsRecording && !file.MayHoldSamples, "it holds no signal.");
        var withSensors = Files.Where(file => file.Value.HasOrientation).Select(file => Path.GetDirectoryName(file.Key)).ToHashSet();
        LeaveOut(
            (path, file) => file.Kinds.SetEquals([SignalKind.Angle]) && withSensors.Contains(Path.GetDirectoryName(path)),
            "its angles were computed elsewhere, and the sensors beside it give ours.");
    }

    /// <summary>A table that lists each person once.</summary>
    public sealed record Roster(string Path, List<string> Ids, bool HasSides);

    public Dictionary<string, FileSketch> Files { get; } = [];

    public List<string> Events { get; } = [];

    public Roster? Participants { get; }

    /// <summary>The reason by path.</summary>
    public SortedDictionary<string, string> LeftOut { get; } = new(StringComparer.Ordinal);

    private static Roster? RosterIn(string path, string relative)
    {
        if (new Problems().Try(() => ParticipantList.ReadTable(path)) is not { } table)
        {
            return null;
        }

        var column = table.Find([.. ParticipantList.IdKeys, .. ParticipantList.OtherIdKeys]);
        var ids = table.Rows.Select(row => row[column]).Where(id => id != "").ToList();
        var hasSides = table.Find("affected", "affected_side") >= 0;
        var isEachOnce = table.Find("site") >= 0 || ids.Distinct().Count() == ids.Count;
        return ids.Count > 0 && isEachOnce && (hasSides || RosterName().IsMatch(Path.GetFileName(path)))
            ? new Roster(relative, ids, hasSides)
            : null;
    }

    private void Read(string path, string relative)
    {
        try
        {
            Files[relative] = new FileSketch(RecordingFile.Read(path));
        }
        catch (BadInputException error)
        {
            LeftOut[relative] = error.Message.Replace(path, relative, StringComparison.Ordinal);
        }
    }

    private void LeaveOut(Func<string, FileSketch, bool> which, string reason)
    {
        foreach (var (path, _) in Files.Where(file => which(file.Key, file.Value)).ToList())
        {
            Files.Remove(path);
            LeftOut[path] = $"{path}: {reason}";
        }
    }

    [GeneratedRegex("participant|subject|patient|people|demographic", RegexOptions.IgnoreCase)]
    private static partial Regex RosterName();
}
