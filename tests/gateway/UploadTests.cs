using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.Testing.Servers;
using Google.Protobuf;
using Grpc.Core;

namespace Biomech.Gateway.Tests;

public sealed class UploadTests : GatewayTest
{
    // Five chunks, which is past the size of one gRPC message.
    private readonly GeneratedRecording _source = new("grid", channels: 4, samples: 600_000);

    private protected override string[] Settings => ["Gateway:MaxRecordingMegabytes=6"];

    [Fact]
    public async Task Upload_CutShort_StoresNothingAndResumesWithWhatIsMissing()
    {
        var begun = await BeginAsync(Gateway.Admin, _source.Recording);
        await SendAsync(begun.UploadId, begun.MissingChunks.Take(2));
        await RefusedAsync(
            StatusCode.Aborted, () => Gateway.Admin.Uploads.FinishUploadAsync(new() { UploadId = begun.UploadId }).ResponseAsync);
        await AssertNothingStoredAsync();

        await Gateway.CloseAsync();
        await Gateway.OpenAsync(Gateway.DataPath);
        Assert.Equal(begun.MissingChunks.Skip(2), (await BeginAsync(Gateway.Admin, _source.Recording)).MissingChunks);
        var (first, again) = (await UploadAsync(Gateway.Admin, _source.Recording), await UploadAsync(Gateway.Admin, _source.Recording));

        Assert.Equal((true, false, first.Entry), (first.IsNew, again.IsNew, again.Entry));
        var stored = await Gateway.Store.LoadMessageAsync<Recording>(first.Entry.Revision, Cancellation);
        var sent = await _source.LoadAsync(_source.Recording.Signals[0], Cancellation);
        var kept = await Gateway.Store.LoadAsync(stored.Signals[0], Cancellation);

        // Compared as spans, since the assertion would take seconds over each million boxed samples.
        Assert.Equal(sent.Length, kept.Length);
        Assert.All(sent.Zip(kept), channels => Assert.True(channels.First.AsSpan().SequenceEqual(channels.Second)));
    }

    [Fact]
    public async Task Upload_CorruptChunk_IsRefusedAndLeavesNothing()
    {
        var begun = await BeginAsync(Gateway.Admin, _source.Recording);
        await SendAsync(begun.UploadId, begun.MissingChunks.Take(2));

        var refusal = await RefusedAsync(
            StatusCode.DataLoss, () => SendAsync(begun.UploadId, begun.MissingChunks.Skip(2).Take(1), isCorrupt: true));

        Assert.Contains("checksum", refusal);
        Assert.Empty(Directory.GetFileSystemEntries(Path.Combine(Gateway.DataPath, "store", "gateway", "uploads")));
        await AssertNothingStoredAsync();
    }

    [Fact]
    public async Task Upload_OversizedInconsistentOrForAnotherSite_IsRefusedAtOnce()
    {
        var south = Gateway.Connect(await Gateway.SiteTokenAsync("south"));
        Assert.Contains("site 'south'", await RefusedAsync(StatusCode.PermissionDenied, () => UploadAsync(south, _source.Recording)));
        var large = new GeneratedRecording("large", channels: 4, samples: 1_000_000).Recording;
        Assert.Contains("MaxRecordingMegabytes", await RefusedAsync(StatusCode.OutOfRange, () => BeginAsync(Gateway.Admin, large)));

        Action<Recording>[] spoilers =
        [
            recording => recording.Participant = null,
            recording => recording.Id = "",
            recording => recording.Signals.Clear(),
            recording => recording.Signals[0].Samples = null,
            recording => recording.Signals[0].Samples.Length++,
            recording => recording.Signals[0].Channels.RemoveAt(0),
            recording => recording.Signals[0].RateHz = double.NaN,
            recording => recording.Signals[0].Samples.Blob.ChunkSha256[0] = "../recording",
            recording => recording.Edits.Add(new RecordingEdit { Author = "someone else" }),
            recording => recording.Analysis = new() { SourceSeparation = new() { MaxIterations = -1 } },
        ];
        foreach (var spoil in spoilers)
        {
            var recording = _source.Recording.Clone();
            spoil(recording);
            Assert.StartsWith(
                "The recording was refused", await RefusedAsync(StatusCode.InvalidArgument, () => BeginAsync(Gateway.Admin, recording)));
        }

        await AssertNothingStoredAsync();
    }

    [Fact]
    public async Task Upload_OfStoredSamples_SkipsThemOnlyForTheSameRecording()
    {
        await UploadAsync(Gateway.Admin, _source.Recording);
        var south = Gateway.Connect(await Gateway.SiteTokenAsync("south"));
        var (relabelled, theirs) = (_source.Recording.Clone(), _source.Recording.Clone());
        (relabelled.Labels["time"], theirs.Participant.Site) = ("post", "south");

        Assert.Empty((await BeginAsync(Gateway.Admin, relabelled)).MissingChunks);
        Assert.Contains("Another site", await RefusedAsync(StatusCode.AlreadyExists, () => BeginAsync(south, theirs)));
        theirs.Id = "south-grid";
        Assert.Equal(5, (await BeginAsync(south, theirs)).MissingChunks.Count);
    }

    private static Task<BeginUploadResponse> BeginAsync(GatewayClient gateway, Recording recording) =>
        gateway.Uploads.BeginUploadAsync(new() { Recording = recording }, cancellationToken: Cancellation).ResponseAsync;

    private Task<FinishUploadResponse> UploadAsync(GatewayClient gateway, Recording recording) =>
        gateway.UploadAsync(recording, _source);

    private async Task SendAsync(string uploadId, IEnumerable<string> sha256s, bool isCorrupt = false)
    {
        using var call = Gateway.Admin.Uploads.SendChunks(cancellationToken: Cancellation);
        foreach (var sha256 in sha256s)
        {
            var bytes = await _source.GetChunkAsync(sha256, Cancellation);
            bytes[100] ^= isCorrupt ? (byte)1 : (byte)0;
            await call.RequestStream.WriteAsync(
                new() { UploadId = uploadId, Sha256 = sha256, Content = ByteString.CopyFrom(bytes) }, Cancellation);
        }

        await call.RequestStream.CompleteAsync();
        await call;
    }

    private async Task AssertNothingStoredAsync()
    {
        Assert.Empty(await Gateway.Store.ListChunksAsync(Cancellation).ToListAsync(Cancellation));
        Assert.Empty(await Stored.Recordings.ListAsync(Gateway.Store, group: null, Cancellation).ToListAsync(Cancellation));
        Assert.Empty(await Stored.Studies.ListAsync(Gateway.Store, group: null, Cancellation).ToListAsync(Cancellation));
    }
}
