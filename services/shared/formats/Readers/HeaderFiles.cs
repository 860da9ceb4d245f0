using System.Text.RegularExpressions;

namespace Biomech.Formats.Readers;

/// <summary>Refuses the text headers of formats that keep their samples in another file, since they would pass for tables.</summary>
internal sealed partial class HeaderFiles : IFormatReader
{
    public bool Recognises(FileProbe file) => FormatOf(file) is not null;

    public FileContent Read(FileProbe file) =>
        throw file.Error($"this is a {FormatOf(file)} header, which holds no samples, and that format is not read; export EDF or CSV.");

    private static string? FormatOf(FileProbe file) => file.Lines.Where(line => !line.StartsWith('#')).Take(2).ToList() switch
    {
        [var first, ..] when BrainVision().IsMatch(first) => "BrainVision",
        [_, var second] when WfdbSignal().IsMatch(second) => "WFDB",
        _ => null,
    };

    [GeneratedRegex(@"^Brain ?Vision .*(Header|Marker) File", RegexOptions.IgnoreCase)]
    private static partial Regex BrainVision();

    [GeneratedRegex(@"^\S+\.(dat|mat) +[0-9]+")]
    private static partial Regex WfdbSignal();
}
