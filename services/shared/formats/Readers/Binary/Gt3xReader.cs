using System.IO.Compression;
using Biomech.Contracts.V1;
using Biomech.Formats.Readers.Exports;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers.Binary;

/// <summary>ActiGraph's .gt3x: a zip archive with a page of facts, and a log that has a record for each second of samples.</summary>
internal sealed class Gt3xReader : IFormatReader
{
    public const string Format = "actigraph-gt3x";

    private const int MostInfoLetters = 1 << 16;

    public bool Recognises(FileProbe file)
    {
        if (!file.Head.StartsWith("PK"u8))
        {
            return false;
        }

        return Workbook.EntriesOf(file.Path) is { } names
            ? names.Contains("info.txt") && (names.Contains("log.bin") || names.Contains("activity.bin"))
            : file.Head.IndexOf("log.bin"u8) >= 0 || file.Head.IndexOf("info.txt"u8) >= 0;
    }

    public FileContent Read(FileProbe file)
    {
        using var archive = new ZipArchive(file.Open());
        var log = archive.GetEntry("log.bin")
            ?? throw file.Error("this .gt3x is of firmware 2.5 or older, which is not read; export its raw data as CSV from ActiLife.");
        var facts = Facts(archive);
        var rateHz = Dialect.NumberIn(facts["Sample Rate"].FirstOrDefault());
        var countsPerG = Dialect.NumberIn(facts["Acceleration Scale"].FirstOrDefault()) ?? ScaleOf(facts["Serial Number"].FirstOrDefault());
        Damage.Unless(rateHz is >= 1 and < 1e6 && countsPerG > 0, "It gives no rate or scale.");
        Limits.CheckSize(file.Path, 3, log.Length);

        var samples = new Gt3xSamples(log, rateHz.GetValueOrDefault(), countsPerG, file.Path);
        var length = samples.AxesG[0].Length;
        var warnings = new List<string>();
        if (samples.IsDamaged)
        {
            warnings.Add($"The log is cut short or damaged; the {length} samples before the fault are read.");
        }

        if (samples.WasClockSet)
        {
            warnings.Add("The device's clock jumps. Its samples are taken to go on without a break, so later times of day may be wrong.");
        }

        var timing = new ChannelTiming(rateHz) { Source = StampSource.WallClock };
        var axes = ActiGraphReader.AxisNames.Zip(samples.AxesG, (name, axis) => new FileChannel(name, axis, "g", timing)).ToList();
        var startS = samples.FirstSecond % ClockText.SecondsPerDay;
        var endS = startS + ((length - 1) / rateHz.GetValueOrDefault());
        return new FileContent(Format, axes)
        {
            Signals = [new KnownSignal(SignalKind.Acc, null, axes)],
            Clock = new SharedClock(startS, endS, ClockText.SecondsPerDay) { IsTimeOfDay = true },
            Warnings = warnings,
        };
    }

    private static ILookup<string, string> Facts(ZipArchive archive)
    {
        using var text = new StreamReader(archive.GetEntry("info.txt")?.Open() ?? Stream.Null);
        var letters = new char[MostInfoLetters];
        return new string(letters, 0, text.ReadBlock(letters)).Split('\n')
            .Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries))
            .ToLookup(parts => parts[0], parts => parts[^1]);
    }

    /// <summary>Older firmware does not state its counts per g, which follow from the model.</summary>
    private static double ScaleOf(string? serial) => serial switch
    {
        ['N', 'E', 'O', ..] or ['C', 'L', 'E', ..] => 341,
        ['M', 'O', 'S', ..] => 256,
        _ => 0,
    };
}
