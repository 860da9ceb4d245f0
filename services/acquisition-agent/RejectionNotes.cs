using Biomech.Formats.Export;

namespace Biomech.AcquisitionAgent;

/// <summary>Text files that tell the site's staff what was not uploaded, and why. A note goes when its cause does.</summary>
internal static class RejectionNotes
{
    private const string Suffix = ".rejected.txt";
    private const string Closing = "The agent tries again when the files or the study file change, and then removes this note.";

    public static string PathFor(string folder, string name) => Path.GetFullPath(Path.Combine(folder, OutputPaths.Escape(name) + Suffix));

    /// <summary>Writes the notes, by path, and removes the other notes in these folders. Returns the paths of those that are new.</summary>
    public static List<string> Update(IReadOnlyDictionary<string, string> reasons, IEnumerable<string> folders)
    {
        var stale = folders.Distinct().Where(Directory.Exists)
            .SelectMany(folder => Directory.GetFiles(Path.GetFullPath(folder), $"*{Suffix}"));
        foreach (var path in stale.Where(
            path => !reasons.ContainsKey(path) && File.ReadAllText(path).Contains(Closing, StringComparison.Ordinal)))
        {
            File.Delete(path);
        }

        string TextOf(string path) => $"Not uploaded: {reasons[path]}{Environment.NewLine}{Closing}{Environment.NewLine}";
        var changed = reasons.Keys.Where(path => !File.Exists(path) || File.ReadAllText(path) != TextOf(path)).ToList();
        changed.ForEach(path => File.WriteAllText(path, TextOf(path)));
        return changed;
    }
}
