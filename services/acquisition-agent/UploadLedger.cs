using System.Text;
using System.Text.Json;
using Biomech.Contracts.V1;
using Biomech.Formats.Studies;

namespace Biomech.AcquisitionAgent;

/// <summary>What has been uploaded, one small file a recording. It only saves work: the gateway never stores a revision twice.</summary>
internal sealed class UploadLedger(string folder, Uri gateway)
{
    /// <summary>Changes whenever the recording's description or a file's size or time does, without reading the files.</summary>
    public static string FingerprintOf(RecordingDescription recording)
    {
        var files = recording.Files.Select(file => new
        {
            Description = file with { Place = "", Signals = [.. file.Signals.Select(signal => signal with { Place = "" })] },
            Bytes = new FileInfo(file.Path) is { Exists: true } found ? found.Length : -1,
            Written = file.Sidecars.Prepend(file.Path).Select(File.GetLastWriteTimeUtc),
        });
        return Hash($"{RecordingDecoder.Version} {recording.Facts.ContentHash()} {JsonSerializer.Serialize(files)}");
    }

    public bool Has(Recording recording, string fingerprint) =>
        File.Exists(PathOf(recording)) && File.ReadAllText(PathOf(recording)) == fingerprint;

    public void Add(Recording recording, string fingerprint)
    {
        Directory.CreateDirectory(folder);
        File.WriteAllText(PathOf(recording), fingerprint);
    }

    private static string Hash(string text) => CanonicalForm.Sha256(Encoding.UTF8.GetBytes(text));

    private string PathOf(Recording recording) => Path.Combine(folder, Hash($"{gateway}\n{recording.Study}\n{recording.Id}"));
}
