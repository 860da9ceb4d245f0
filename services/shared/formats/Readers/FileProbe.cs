using Biomech.Contracts;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers;

/// <summary>A file that is to be read, with its start, by which its format is recognised.</summary>
internal sealed class FileProbe
{
    private const int HeadBytes = 4096;

    private readonly Func<Stream> _open;
    private readonly byte[] _head;

    public FileProbe(string path, Func<Stream> open)
    {
        using var stream = open();
        Path = path;
        _open = open;
        Length = stream.Length;
        _head = new byte[Math.Min(HeadBytes, stream.Length)];
        stream.ReadExactly(_head);
    }

    public string Path { get; }

    public long Length { get; }

    public ReadOnlySpan<byte> Head => _head;

    /// <summary>Its first lines; none if it is not text.</summary>
    public IReadOnlyList<string> Lines => field ??= TextFile.FirstLines(Open());

    public Stream Open() => _open();

    /// <summary>The position among <see cref="Lines"/> of the first that matches, or -1.</summary>
    public int FindLine(Predicate<string> match) => Lines.ToList().FindIndex(match);

    public BadInputException Error(string message) => new($"{Path}: {message}");
}
