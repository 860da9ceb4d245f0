using Biomech.Formats.Bids;
using Biomech.Formats.Readers.Binary;
using Biomech.Formats.Readers.Exports;
using Biomech.Formats.Readers.Matlab;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers;

public static class RecordingFile
{
    private static readonly Gt3xReader Gt3x = new();

    // Plain tables come last, because most text formats would pass for one.
    private static readonly IFormatReader[] Readers =
    [
        new MatlabReader(), new Poly5Reader(), new EdfReader(), new XdfReader(), new C3dReader(), new MvnxReader(), new LabViewReader(),
        new OpenSignalsReader(), new TrcReader(), new StorageReader(), new DelsysReader(), new MovellaDotReader(), new XsensReader(),
        new ViconReader(), new QualisysReader(), new MotiveReader(), new NoraxonReader(), new LabChartReader(), new ApdmReader(),
        new ActiGraphReader(), new UnreadFormats(), new DelimitedReader(),
    ];

    /// <summary>Reads a file of any supported format, which is recognised by content and not by name.</summary>
    /// <param name="sidecars">The only other files that may be opened. By default, the BIDS sidecars that apply to it.</param>
    public static FileContent Read(string path, IReadOnlyList<string>? sidecars = null) => InputFile.Guard(path, () =>
    {
        var file = new FileProbe(path, () => InputFile.Open(path));
        Limits.CheckBytes(path, file.Length, Limits.RecordingBytes);
        var described = new Sidecars(sidecars ?? Sidecars.Find(path));
        var content = file switch
        {
            _ when Gt3x.Recognises(file) => Gt3x.Read(file),
            _ when Workbook.IsWorkbook(path) => ReadWorkbook(file),
            _ when BidsMotion.Recognises(path, described) => BidsMotion.Read(file, described),
            _ => BidsEmg.Describe(ReadByContent(file), described),
        };
        return content with { Channels = [.. content.Channels.Select(WithPosition)] };
    });

    private static FileContent ReadByContent(FileProbe file)
    {
        if (Array.Find(Readers, reader => reader.Recognises(file)) is { } found)
        {
            return found.Read(file);
        }

        throw file.Error(file.Head switch
        {
            [] => "the file is empty; export it again.",
            _ => "this is not a format that Biomech reads; export the recording as CSV.",
        });
    }

    /// <summary>A sheet is read as the text that it would be saved as, so that a device's export keeps its meaning in a workbook.</summary>
    private static FileContent ReadWorkbook(FileProbe file)
    {
        if (Workbook.EntriesOf(file.Path) is { } names && !names.Exists(name => name.StartsWith("xl", StringComparison.OrdinalIgnoreCase)))
        {
            throw file.Error("this is a zip archive and no xlsx workbook; unpack it, or save the table as .xlsx or .csv.");
        }

        var (text, warnings) = SheetText.Of(file);
        var content = ReadByContent(new FileProbe(file.Path, () => new MemoryStream(text.Array ?? [], 0, text.Count)));
        return content with
        {
            Format = content.Format == DelimitedReader.Format ? "xlsx" : content.Format,
            Warnings = [.. warnings, .. content.Warnings],
        };
    }

    /// <summary>Labels may repeat in any format; a position never does.</summary>
    private static FileChannel WithPosition(FileChannel channel, int index) =>
        channel with { Aliases = [$"column[{index + 1}]", .. channel.Aliases] };
}
