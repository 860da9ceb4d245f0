using Biomech.Contracts;
using Biomech.Formats.Export;
using Biomech.Gateway;

namespace Biomech.Cli.Local;

/// <summary>A folder of results, held by one command at a time. It replaces its own earlier files, all or none, and no others.</summary>
internal sealed class OutputFolder : IDisposable
{
    private readonly string _root;
    private readonly FileStream _lock;
    private readonly HashSet<string> _earlier;
    private readonly OrderedDictionary<string, string> _pendingByPath = [];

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

    public string RunJsonPath => Path.Combine(_root, "run.json");

    /// <summary>The paths of the results that it holds, relative to it.</summary>
    public IReadOnlySet<string> Files => _earlier;

    public string StorePath => StorePathIn(_root);

    public string StagingPath => OwnPath("staging");

    public string GatewayPath => OwnPath("gateway");

    private string ListPath => OwnPath("files.txt");

    /// <summary>Holds the new files until all are whole, and the old ones until all the new are in place.</summary>
    private string SwapPath => OwnPath("swap");

    public static string StorePathIn(string folder) => Path.Combine(folder, "store", "biomech.db");

    /// <summary>Writes a file aside, where it waits for <see cref="Commit"/>.</summary>
    public async Task WriteAsync(string relativePath, Func<Stream, Task> write)
    {
        CheckInside(relativePath);
        var pending = NewSwapFile();
        await using var stream = OutputPaths.Create(pending);
        await write(stream);
        _pendingByPath[relativePath] = pending;
    }

    /// <summary>
    /// Replaces all earlier results by the files written since, or leaves them whole. Every old file goes before a new one comes, so
    /// even a crash mixes no runs, and a disk that takes P01 for p01 cannot have a new file removed as an old one.
    /// </summary>
    /// <exception cref="IOException">A file cannot be replaced.</exception>
    public void Commit()
    {
        var affected = _earlier.Union(_pendingByPath.Keys).ToList();
        affected.ForEach(CheckInside);

        // Listed first, so that the next run clears up after a crash.
        File.AppendAllLines(ListPath, affected.Except(_earlier));
        var moves = new FileMoves();
        foreach (var path in affected.Select(FullPath))
        {
            UndoAllIfFails(moves, path, () => SetAside(path, moves));
        }

        foreach (var (relativePath, pending) in _pendingByPath)
        {
            var path = FullPath(relativePath);
            UndoAllIfFails(moves, path, () => moves.Move(pending, path));
        }

        File.WriteAllLines(ListPath, _pendingByPath.Keys);
        _earlier.Clear();
        _earlier.UnionWith(_pendingByPath.Keys);
        _pendingByPath.Clear();
    }

    /// <summary>Writes a run's files, and commits them.</summary>
    public async Task ReplaceAsync(IAsyncEnumerable<ExportedFile> files, CancellationToken cancellation)
    {
        // An attempt that failed may have left some.
        foreach (var pending in _pendingByPath.Values)
        {
            File.Delete(pending);
        }

        _pendingByPath.Clear();
        await foreach (var file in files)
        {
            await WriteAsync(file.Path, stream => file.WriteAsync(stream, cancellation));
        }

        Commit();
    }

    /// <summary>Removes every result file, and the signals that an interrupted run or upload left waiting.</summary>
    public void RemoveAllButStore()
    {
        _pendingByPath.Clear();
        Commit();

        // Where an earlier release kept the file that it was writing.
        File.Delete(OwnPath("partial"));
        foreach (var waiting in new[] { SwapPath, StagingPath, Path.Combine(GatewayPath, "uploads") }.Where(Directory.Exists))
        {
            Directory.Delete(waiting, recursive: true);
        }
    }

    public void Dispose()
    {
        if (Directory.Exists(SwapPath))
        {
            Directory.Delete(SwapPath, recursive: true);
        }

        _lock.Dispose();
        RemoveEmptyFolders(new DirectoryInfo(OwnPath("")));
    }

    private string OwnPath(string name) => Path.Combine(_root, "store", name);

    private string FullPath(string relativePath) => Path.GetFullPath(relativePath, _root);

    private string NewSwapFile() => Path.Combine(SwapPath, Path.GetRandomFileName());

    private void CheckInside(string relativePath)
    {
        var topFolder = Path.GetRelativePath(_root, FullPath(relativePath)).Split(Path.DirectorySeparatorChar)[0];
        if (topFolder is ".." or "store" or "")
        {
            throw new InvalidDataException($"'{relativePath}' is not a path inside the output folder.");
        }
    }

    private void SetAside(string path, FileMoves moves)
    {
        if (!File.Exists(path))
        {
            return;
        }

        // Only Windows refuses to move a file that is locked. This asks for the lock on every system.
        File.Open(path, FileMode.Open, FileAccess.Read, FileShare.None).Dispose();
        moves.Move(path, NewSwapFile());
        RemoveEmptyFolders(new FileInfo(path).Directory);
    }

    private void UndoAllIfFails(FileMoves moves, string path, Action change)
    {
        try
        {
            change();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            moves.Undo();
            foreach (var relativePath in _pendingByPath.Keys)
            {
                RemoveEmptyFolders(new FileInfo(FullPath(relativePath)).Directory);
            }

            File.WriteAllLines(ListPath, _earlier);
            throw new IOException(
                $"{path}: it cannot be replaced, so the folder keeps all its earlier results; close the program that has it open, " +
                $"such as Excel, or move it away, and give the command again. ({error.Message})",
                error);
        }
    }

    private void RemoveEmptyFolders(DirectoryInfo? folder)
    {
        while (folder is { Exists: true } && folder.FullName.Length > _root.Length && !folder.EnumerateFileSystemInfos().Any())
        {
            folder.Delete();
            folder = folder.Parent;
        }
    }
}
