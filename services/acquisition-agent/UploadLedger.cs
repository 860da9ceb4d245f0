using System.Text;
using System.Text.Json;
using Biomech.Contracts.V1;
using Biomech.Formats.Studies;

namespace Biomech.AcquisitionAgent;

/// <param name="StoredAt">By the gateway's clock.</param>
/// <param name="Warnings">What the gateway said of the upload.</param>
/// <param name="Verdict">Null until its analysis has ended.</param>
internal sealed record LedgerEntry(string Fingerprint, DateTimeOffset StoredAt, IReadOnlyList<string> Warnings, Verdict? Verdict = null);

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

    /// <summary>Null too for an entry that cannot be read, as an earlier release's: the recording is then offered once more.</summary>
    public LedgerEntry? Find(string study, string id)
    {
        try
        {
            return File.Exists(PathOf(study, id)) ? JsonSerializer.Deserialize<LedgerEntry>(File.ReadAllText(PathOf(study, id))) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public void Save(Recording recording, LedgerEntry entry)
    {
        Directory.CreateDirectory(folder);
        File.WriteAllText(PathOf(recording.Study, recording.Id), JsonSerializer.Serialize(entry));
    }

    private static string Hash(string text) => CanonicalForm.Sha256(Encoding.UTF8.GetBytes(text));

    private string PathOf(string study, string id) => Path.Combine(folder, Hash($"{gateway}\n{study}\n{id}"));
}
