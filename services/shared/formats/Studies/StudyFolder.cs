namespace Biomech.Formats.Studies;

/// <summary>Lists the files in which recordings are looked for.</summary>
internal static class StudyFolder
{
    private const int DeepestFolder = 8;
    private const string Store = "store/biomech.db";

    private static readonly string[] DocumentTypes =
    [
        ".md", ".json", ".yaml", ".yml", ".pdf", ".png", ".jpg", ".jpeg", ".svg", ".html", ".doc", ".docx", ".pptx", ".py", ".m", ".r",
        ".mp4", ".mov", ".avi", ".ini", ".db",
    ];

    /// <summary>
    /// Relative paths with forward slashes, in order. Hidden files, a spreadsheet's locks, our results and the agent's notes are left out.
    /// </summary>
    public static List<string> Files(string folder)
    {
        var search = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = DeepestFolder };
        var found = Directory.Exists(folder) ? Directory.GetFiles(folder, "*", search) : [];
        var paths = found.Select(path => Path.GetRelativePath(folder, path).Replace('\\', '/')).Order(StringComparer.Ordinal).ToList();
        var results = paths.Where(path => path.EndsWith($"/{Store}", StringComparison.Ordinal))
            .Select(path => path[..^Store.Length]).ToList();
        return paths.FindAll(path => !results.Exists(result => path.StartsWith(result, StringComparison.Ordinal))
            && !path.Split('/').Any(name => name is ['.', ..] or ['~', '$', ..])
            && !path.EndsWith(".rejected.txt", StringComparison.Ordinal)
            && !path.EndsWith(".verdict.txt", StringComparison.Ordinal));
    }

    /// <summary>Of a type that never holds a recording, and so is not worth a mention.</summary>
    public static bool IsDocument(string path) => DocumentTypes.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
}
