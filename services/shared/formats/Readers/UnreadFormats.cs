using System.Text.RegularExpressions;

namespace Biomech.Formats.Readers;

/// <summary>Names the formats that are known but not read, with the export that would work. Some would pass for tables.</summary>
internal sealed partial class UnreadFormats : IFormatReader
{
    private const string Cwa = "Axivity's .cwa format is not read; export raw CSV from OmGui.";
    private const string Hpf = "Delsys's .hpf format is not read; convert it to CSV with the Delsys File Utility.";
    private const string BrainVision = "the BrainVision format is not read; export EDF or CSV.";
    private const string Wfdb = "the WFDB format is not read; convert it to EDF with mit2edf, or to CSV with rdsamp.";

    // Formats without a published signature, which only a binary file's extension tells.
    private static readonly Dictionary<string, string> ByExtension = new(StringComparer.OrdinalIgnoreCase)
    {
        [".cwa"] = Cwa,
        [".hpf"] = Hpf,
        [".eeg"] = BrainVision,
        [".acq"] = "BIOPAC's .acq format is not read; save it from AcqKnowledge as EDF or text.",
        [".adicht"] = "LabChart's own format is not read; export it as LabChart text.",
        [".agd"] = "ActiGraph's .agd format holds only counts, and is not read; use the .gt3x file or its raw CSV.",
        [".mtb"] = "Xsens's .mtb format is not read; export text from MT Manager.",
        [".mvn"] = "Xsens's .mvn format is not read; export MVNX.",
        [".qtm"] = "Qualisys's .qtm format is not read; export C3D or TSV.",
        [".tak"] = "OptiTrack's .tak format is not read; export C3D or CSV from Motive.",
    };

    public bool Recognises(FileProbe file) => AdviceFor(file) is not null;

    public FileContent Read(FileProbe file) => throw file.Error(AdviceFor(file) ?? "");

    private static string? AdviceFor(FileProbe file) =>
        BySignature(file.Head) ?? ByText(file) ?? (IsBinary(file) ? ByName(file.Path) : null);

    private static string? BySignature(ReadOnlySpan<byte> head) => head switch
    {
        _ when head.StartsWith("TDSm"u8) || head.StartsWith("TDSh"u8) =>
            "LabVIEW's TDMS format is not read; save the recording as .lvm or CSV.",
        [(byte)'M', (byte)'D', 0xFC, 0x03, ..] => Cwa,
        [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => "HDF5 files, such as APDM's .h5, are not read; export CSV.",
        [0x1F, 0x8B, ..] => "this is a gzip archive; unpack it.",
        { Length: > 20 } when head[16..].StartsWith("datx"u8) => Hpf,
        _ => null,
    };

    private static string? ByText(FileProbe file) => file.Lines.Where(line => !line.StartsWith('#')).Take(2).ToList() switch
    {
        [var first, ..] when BrainVisionTitle().IsMatch(first) => BrainVision,
        [var first, ..] when first.Trim() == "HIERARCHY" => "the BVH format is not read; export the markers as C3D or TRC, or MVNX.",
        [_, var second] when WfdbSignal().IsMatch(second) => Wfdb,
        _ => null,
    };

    private static string? ByName(string path) =>
        File.Exists(Path.ChangeExtension(path, ".hea")) ? Wfdb : ByExtension.GetValueOrDefault(Path.GetExtension(path));

    private static bool IsBinary(FileProbe file) =>
        file.Lines.Count == 0 || file.Lines.Any(line => line.AsSpan().ContainsAnyInRange('\u0001', '\u0008'));

    [GeneratedRegex(@"^Brain ?Vision .*(Header|Marker) File", RegexOptions.IgnoreCase)]
    private static partial Regex BrainVisionTitle();

    [GeneratedRegex(@"^\S+\.(dat|mat) +[0-9]+")]
    private static partial Regex WfdbSignal();
}
