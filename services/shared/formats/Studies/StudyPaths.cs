using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Formats.Export;
using Biomech.Formats.Text;

namespace Biomech.Formats.Studies;

/// <summary>Resolves what a study names: files relative to its folder, and protocols.</summary>
/// <param name="confinedTo">For a study that came over the network: the folder that every path must stay inside.</param>
internal sealed class StudyPaths(string folder, string? confinedTo)
{
    private readonly Dictionary<string, Protocol> _protocols = [];

    public string? ConfinedTo => confinedTo;

    public string Existing(string path, Func<string, BadInputException> error) =>
        Resolve(path, error) is var resolved && Path.Exists(resolved)
            ? resolved
            : throw error($"there is no file '{resolved}'; paths are relative to the study file.");

    public Protocol Protocol(string name, Func<string, BadInputException> error)
    {
        if (!_protocols.TryGetValue(name, out var protocol))
        {
            var path = Resolve(name, error);
            _protocols[name] = protocol = Protocols.BuiltIn(name) ?? (File.Exists(path)
                ? Protocols.Parse(TextFile.ReadAll(path), path)
                : throw error($"'{name}' is neither a file nor a built-in protocol ({string.Join(", ", Protocols.BuiltInNames)})."));
        }

        return protocol;
    }

    // Studies move between Windows and other systems, so either slash separates folders and letter case may differ.
    private string Resolve(string path, Func<string, BadInputException> error)
    {
        var resolved = Path.Combine(folder, path.Replace('\\', '/'));
        return path.Contains('\0') || (confinedTo is not null && !OutputPaths.IsInside(confinedTo, resolved))
            ? throw error($"'{path}' is not a path among the study's own files; put the file beside them.")
            : Path.Exists(resolved) ? resolved : InAnyCase(resolved) ?? resolved;
    }

    private string? InAnyCase(string path)
    {
        if (Path.Exists(path) || path == "")
        {
            return path;
        }

        var parent = InAnyCase(Path.GetDirectoryName(path) ?? "") is { } found ? (found == "" ? "." : found) : null;
        var entries = Directory.Exists(parent) ? Directory.GetFileSystemEntries(parent, "*", new EnumerationOptions()) : [];
        return Array.FindAll(entries, entry => Path.GetFileName(entry).Equals(Path.GetFileName(path), StringComparison.OrdinalIgnoreCase))
            is [var only] && (confinedTo is null || OutputPaths.IsInside(confinedTo, only)) ? only : null;
    }
}
