using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Formats.Export;

namespace Biomech.Formats.Studies;

/// <summary>Resolves what a study names: files relative to its folder, and protocols.</summary>
/// <param name="confinedTo">For a study that came over the network: the folder that every path must stay inside.</param>
internal sealed class StudyPaths(string folder, string? confinedTo)
{
    private readonly Dictionary<string, Protocol> _protocols = [];
    private readonly HashSet<string> _named = new(StringComparer.OrdinalIgnoreCase);

    public string? ConfinedTo => confinedTo;

    public string Existing(string path, Func<string, BadInputException> error) =>
        Resolve(path, error) is var resolved && Path.Exists(resolved)
            ? resolved
            : throw error($"there is no file '{resolved}'; paths are relative to the study file.");

    public Protocol Protocol(string name, Func<string, BadInputException> error)
    {
        if (!_protocols.TryGetValue(name, out var protocol))
        {
            protocol = Protocols.Load(name, Resolve(name, error), error);
            _protocols[name] = protocol;
        }

        return protocol;
    }

    // Studies move between Windows and other systems, so either slash separates folders and letter case may differ.
    public string Resolve(string path, Func<string, BadInputException> error)
    {
        var resolved = Path.Combine(folder, path.Replace('\\', '/'));
        if (path.Contains('\0') || !IsAllowed(resolved))
        {
            throw error($"'{path}' is not a path among the study's own files; put the file beside them.");
        }

        _named.Add(Path.GetFullPath(resolved));
        return InAnyCase(resolved) ?? resolved;
    }

    /// <summary>Whether the study has asked for this file so far.</summary>
    public bool WasNamed(string path) => _named.Contains(Path.GetFullPath(Path.Combine(folder, path)));

    private bool IsAllowed(string path) => confinedTo is null || OutputPaths.IsInside(confinedTo, path);

    private string? InAnyCase(string path)
    {
        if (Path.Exists(path) || path == "")
        {
            return path;
        }

        var parent = InAnyCase(Path.GetDirectoryName(path) ?? "");
        if (parent == "")
        {
            parent = ".";
        }

        if (!Directory.Exists(parent))
        {
            return null;
        }

        var matches = Directory.GetFileSystemEntries(parent, "*", new EnumerationOptions())
            .Where(entry => Path.GetFileName(entry).Equals(Path.GetFileName(path), StringComparison.OrdinalIgnoreCase));
        return matches.ToList() is [var only] && IsAllowed(only) ? only : null;
    }
}
