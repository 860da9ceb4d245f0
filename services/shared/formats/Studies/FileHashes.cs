namespace Biomech.Formats.Studies;

/// <summary>The SHA-256 of files, each read once, for the key of a decoding and for the decoding itself.</summary>
public sealed class FileHashes
{
    private readonly Dictionary<string, string> _byPath = [];

    internal string Of(string path)
    {
        if (!_byPath.TryGetValue(path, out var sha256))
        {
            sha256 = InputFile.Sha256(path);
            _byPath[path] = sha256;
        }

        return sha256;
    }
}
