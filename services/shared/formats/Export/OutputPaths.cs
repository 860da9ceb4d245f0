using System.Text;
using System.Text.RegularExpressions;
using Biomech.Contracts.V1;

namespace Biomech.Formats.Export;

/// <summary>Where things go in the output folder. Users' ids are escaped, so that none can steer a path and no two share one.</summary>
public static partial class OutputPaths
{
    private const int LongestName = 100;
    private const int HashDigits = 16;

    public static string RecordingFolder(string id) => $"recordings/{Escape(id)}";

    public static string ParticipantFolder(string site, string id) => $"participants/{Escape(site)}/{Escape(id)}";

    /// <summary>Creates a file, and the folders that lead to it.</summary>
    public static FileStream Create(string path)
    {
        new FileInfo(path).Directory?.Create();
        return File.Create(path, 1 << 16);
    }

    public static bool IsInside(string folder, string path) => Path.GetFullPath(path)
        .StartsWith(Path.GetFullPath(folder).TrimEnd(Path.DirectorySeparatorChar) + Path.DirectorySeparatorChar, StringComparison.Ordinal);

    /// <summary>A name that every file system takes: anything else becomes <c>%</c> and its UTF-8 bytes in hexadecimal.</summary>
    public static string Escape(string name)
    {
        var escaped = Unsafe().Replace(name, match => string.Concat(Encoding.UTF8.GetBytes(match.Value).Select(value => $"%{value:X2}")));
        if (Encoding.UTF8.GetByteCount(escaped) <= 2 * LongestName)
        {
            return escaped;
        }

        var start = string.Concat(escaped.EnumerateRunes().Take(LongestName / 4));
        var hash = CanonicalForm.Sha256(Encoding.UTF8.GetBytes(name))[..HashDigits];
        return $"{start}%{hash}";
    }

    // Separators, characters that Windows refuses, dots and spaces at either end, and Windows' device names.
    [GeneratedRegex(@"[\x00-\x1F/\\:*?""<>|%]|^[. ]|[. ]$|^(?=(?i:con|prn|aux|nul|com\d|lpt\d)(\.|$)).")]
    private static partial Regex Unsafe();
}
