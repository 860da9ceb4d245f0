using Biomech.Contracts;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers;

/// <summary>The start of a file, by which its format is recognised.</summary>
internal sealed class FileProbe(string path, byte[] head)
{
    public string Path => path;

    public ReadOnlySpan<byte> Head => head;

    /// <summary>Its first lines; none if it is not text.</summary>
    public IReadOnlyList<string> Lines => field ??= TextFile.FirstLines(path);
}

internal interface IFormatReader
{
    bool Recognises(FileProbe file);

    /// <exception cref="BadInputException">The file is damaged or ambiguous.</exception>
    FileContent Read(FileProbe file);
}
