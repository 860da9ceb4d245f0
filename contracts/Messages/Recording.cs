namespace Biomech.Contracts.V1;

public sealed partial class Recording
{
    /// <summary>Whether an edit that was made on the other still means the same here.</summary>
    public bool HasSameTimelineAs(Recording other) => Signals.Equals(other.Signals) && Events.Equals(other.Events);

    /// <summary>The same for recordings that hold the same samples, whatever their signals are called.</summary>
    public string SamplesHash()
    {
        var blobs = Signals.Select(signal => signal.Samples.Blob.ContentHash()).Order(StringComparer.Ordinal);
        return new BlobRef { ChunkSha256 = { blobs } }.ContentHash();
    }

    public bool HasAny(params SignalKind[] kinds) => Signals.Any(signal => kinds.Contains(signal.Kind));
}
