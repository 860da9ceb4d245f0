using System.Diagnostics.CodeAnalysis;
using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;

namespace Biomech.Gateway.Uploads;

/// <summary>Checks that a recording which came over the network is one that our readers could have made.</summary>
internal static class UploadManifest
{
    private const int LongestName = 200;

    public static bool IsName(string? text) => text is { Length: > 0 and <= LongestName } && !text.Any(char.IsControl);

    /// <summary>The size of each of its chunks, by SHA-256.</summary>
    /// <exception cref="BadInputException">It contradicts itself.</exception>
    public static Dictionary<string, int> Check(Recording recording)
    {
        (string Kind, string? Text)[] names =
        [
            ("study", recording.Study), ("id", recording.Id),
            ("site", recording.Participant?.Site), ("participant", recording.Participant?.Id),
            .. RecordingReference.All.SelectMany(reference => reference.IdsIn(recording), (reference, id) => (reference.Key, (string?)id)),
        ];
        foreach (var (kind, text) in names)
        {
            Require(IsName(text), $"its {kind} must have 1 to {LongestName} printable characters");
        }

        Require(recording.Signals.Count > 0, "it has no signals");
        Require(recording.Edits.Count == 0, "edits are made after the upload, under their author's name");
        Require(recording.Events.All(row => double.IsFinite(row.OnsetS + row.DurationS)), "an event's time is not a number");
        var violation = new[] { recording.Analysis, recording.StudyAnalysis, recording.Protocol?.Analysis }
            .SelectMany(SettingLimits.Violations).FirstOrDefault();
        Require(violation is null, $"in its settings, {violation?.TrimEnd('.')}");

        var sizes = new Dictionary<string, int>();
        foreach (var signal in recording.Signals)
        {
            Require(signal.Kind != SignalKind.Unspecified && Enum.IsDefined(signal.Kind), $"signal '{signal.Name}' is of no known kind");
            Require(
                signal is { RateHz: > 0, Scale: not 0 } && double.IsFinite(signal.RateHz + signal.Scale + signal.StartS),
                $"signal '{signal.Name}' needs a positive rate_hz, and a scale other than 0");
            AddChunks(signal, signal.Samples ?? new Samples(), signal.Channels.Count, sizes);
            foreach (var stamps in new[] { signal.TimesS, signal.PacketNumbers }.OfType<Samples>())
            {
                AddChunks(signal, stamps, channelCount: 1, sizes);
            }
        }

        return sizes;
    }

    private static void AddChunks(Signal signal, Samples samples, int channelCount, Dictionary<string, int> sizes)
    {
        var fault = $"the samples of signal '{signal.Name}' do not match their stated channels, length and encoding";
        Require(
            samples is { Blob: not null, Length: >= 0, ChannelCount: > 0, Encoding: not SampleEncoding.Unspecified }
            && Enum.IsDefined(samples.Encoding) && samples.ChannelCount == channelCount && samples.Length == signal.Samples.Length,
            fault);
        var blob = samples.Blob;
        var bytes = (long)channelCount * samples.Length * SampleCodec.BytesPerSample(samples.Encoding);
        Require(blob.Length == bytes && blob.ChunkSha256.Count == (bytes + Chunk.MaxBytes - 1) / Chunk.MaxBytes, fault);
        foreach (var (index, sha256) in blob.ChunkSha256.Index())
        {
            var size = (int)Math.Min(Chunk.MaxBytes, bytes - ((long)index * Chunk.MaxBytes));
            Require(Chunk.IsName(sha256) && (sizes.TryAdd(sha256, size) || sizes[sha256] == size), fault);
        }
    }

    private static void Require([DoesNotReturnIf(false)] bool holds, string fault)
    {
        if (!holds)
        {
            throw new BadInputException($"The recording was refused: {fault}.");
        }
    }
}
