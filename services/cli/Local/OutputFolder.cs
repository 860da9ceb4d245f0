using Biomech.Contracts;

namespace Biomech.Cli.Local;

/// <summary>A folder of results, held by one command at a time. It replaces its own earlier files and touches no others.</summary>
internal sealed class OutputFolder : IDisposable
{
    private readonly string _root;
    private readonly FileStream _lock;
    private readonly HashSet<string> _earlier;
    private readonly HashSet<string> _written = [];

    public OutputFolder(string path)
    {
        try
        {
            _root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
            Directory.CreateDirectory(OwnPath(""));
            _lock = new FileStream(OwnPath("lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException(
                $"{path}: results cannot be written here, or another 'run' or 'serve' is using the folder; stop that, or choose " +
                $"another folder. ({error.Message})");
        }

        _earlier = File.Exists(ListPath) ? [.. File.ReadLines(ListPath)] : [];
    }

    public string ReportPath => Path.Combine(_root, "report", "index.html");

    public string StorePath => StorePathIn(_root);

    public string StagingPath => OwnPath("staging");

    public string GatewayPath => OwnPath("gateway");

    private string ListPath => OwnPath("files.txt");

    public static string StorePathIn(string folder) => Path.Combine(folder, "store", "biomech.db");

    /// <summary>Writes a file whole or not at all.</summary>
    public async Task WriteAsync(string relativePath, Func<Stream, Task> write)
    {
        var path = Resolve(relativePath);
        _written.Add(relativePath);
        if (!_earlier.Contains(relativePath))
        {
            await File.AppendAllLinesAsync(ListPath, [relativePath]);
        }

        await using (var stream = File.Create(OwnPath("partial"), 1 << 16))
        {
            await write(stream);
        }

        new FileInfo(path).Directory?.Create();
        File.Move(OwnPath("partial"), path, overwrite: true);
    }

    /// <summary>Removes what earlier runs wrote and this one did not, so that no stale number is taken for a current one.</summary>
    public void RemoveStaleFiles()
    {
        foreach (var file in _earlier.Except(_written).Select(stale => new FileInfo(Resolve(stale))).Where(file => file.Exists))
        {
            file.Delete();
            RemoveEmptyFolders(file.Directory);
        }

        File.WriteAllLines(ListPath, _written);
    }

    /// <summary>Removes every result file, and the signals that an interrupted run or upload left waiting.</summary>
    public void RemoveAllButStore()
    {
        _written.Clear();
        RemoveStaleFiles();
        File.Delete(OwnPath("partial"));
        foreach (var waiting in new[] { StagingPath, Path.Combine(GatewayPath, "uploads") }.Where(Directory.Exists))
        {
            Directory.Delete(waiting, recursive: true);
        }
    }

    public void Dispose()
    {
        _lock.Dispose();
        RemoveEmptyFolders(new DirectoryInfo(OwnPath("")));
    }

    private string OwnPath(string name) => Path.Combine(_root, "store", name);

    private string Resolve(string relativePath) =>
        Path.GetFullPath(relativePath, _root) is var path
        && Path.GetRelativePath(_root, path).Split(Path.DirectorySeparatorChar)[0] is not (".." or "store" or "")
            ? path
            : throw new InvalidDataException($"'{relativePath}' is not a path inside the output folder.");

    private void RemoveEmptyFolders(DirectoryInfo? folder)
    {
        while (folder is { Exists: true } && folder.FullName.Length > _root.Length && !folder.EnumerateFileSystemInfos().Any())
        {
            folder.Delete();
            folder = folder.Parent;
        }
    }
}
