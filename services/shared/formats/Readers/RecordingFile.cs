using Biomech.Contracts;
using Biomech.Formats.Readers.Matlab;

namespace Biomech.Formats.Readers;

internal static class RecordingFile
{
    // Plain tables come last, because most text formats would pass for one.
    private static readonly IFormatReader[] Readers = [new MatlabReader(), new XsensReader(), new ViconReader(), new DelimitedReader()];

    /// <summary>Reads a file of any supported format, which is recognised by content and not by name.</summary>
    public static FileContent Read(string path) => InputFile.Guard(path, () =>
    {
        var probe = new FileProbe(path, InputFile.Head(path, 4096));
        var reader = Array.Find(Readers, reader => reader.Recognises(probe)) ?? throw new BadInputException(
            probe.Head.IsEmpty
                ? $"{path}: the file is empty; export it again."
                : $"{path}: this is not a format that Biomech reads; export the recording as CSV.");
        return reader.Read(probe);
    });
}
