using Biomech.Contracts.V1;
using Biomech.Formats.Studies;
using Biomech.Hosting;
using Biomech.Hosting.Storage;
using Google.Protobuf;
using Grpc.Core;
using Polly;
using Polly.Retry;

namespace Biomech.AcquisitionAgent;

/// <summary>
/// Decodes a recording here and streams its signals to the gateway. After a fault, only what has not arrived is sent again.
/// </summary>
internal sealed class RecordingUploader(GatewayConnection gateway, string stagingPath, int retries)
{
    private readonly ResiliencePipeline _retrying = new ResiliencePipelineBuilder().AddRetry(new RetryStrategyOptions
    {
        ShouldHandle = new PredicateBuilder().Handle<RpcException>(GatewayConnection.IsTransient),
        MaxRetryAttempts = retries,
        BackoffType = DelayBackoffType.Exponential,
        Delay = TimeSpan.FromMilliseconds(200),
        MaxDelay = TimeSpan.FromSeconds(30),
        UseJitter = true,
    }).Build();

    /// <param name="fingerprint">The files' when they were judged complete.</param>
    /// <returns>Null when they have changed since, and so may have been read half old and half new.</returns>
    /// <exception cref="Contracts.BadInputException">The files cannot be decoded.</exception>
    /// <exception cref="RpcException">The gateway refused it, or stayed away.</exception>
    public async Task<FinishUploadResponse?> UploadAsync(
        RecordingDescription description, string fingerprint, CancellationToken cancellation)
    {
        using var activity = Telemetry.Source.StartActivity("upload");

        // Decoding is the costly part, so first find out that the gateway is there and takes the token.
        await _retrying.ExecuteAsync(async token => await gateway.Access.GetCallerAsync(new(), cancellationToken: token), cancellation);
        var staging = new ChunkFolder(stagingPath);
        staging.Clear();
        try
        {
            var decoded = await RecordingDecoder.DecodeAsync(description, channels => staging.SaveAsync(channels, cancellation));
            if (UploadLedger.FingerprintOf(description) != fingerprint)
            {
                return null;
            }

            return await SendAsync(RecordingDecoder.Describe(description, decoded), staging, cancellation);
        }
        finally
        {
            staging.Clear();
        }
    }

    private async Task<FinishUploadResponse> SendAsync(Recording recording, ChunkFolder chunks, CancellationToken cancellation) =>
        await _retrying.ExecuteAsync(async attempt => await SendMissingAsync(recording, chunks, attempt), cancellation);

    private async Task<FinishUploadResponse> SendMissingAsync(Recording recording, ChunkFolder chunks, CancellationToken cancellation)
    {
        var begun = await gateway.Uploads.BeginUploadAsync(new() { Recording = recording }, cancellationToken: cancellation);
        using var call = gateway.Uploads.SendChunks(cancellationToken: cancellation);

        try
        {
            // An answer before the last chunk is a refusal.
            foreach (var sha256 in begun.MissingChunks.TakeWhile(_ => !call.ResponseAsync.IsCompleted))
            {
                var content = UnsafeByteOperations.UnsafeWrap(await chunks.LoadChunkAsync(sha256, cancellation));
                await call.RequestStream.WriteAsync(new() { UploadId = begun.UploadId, Sha256 = sha256, Content = content }, cancellation);
            }

            await call.RequestStream.CompleteAsync();
        }
        catch (Exception error) when (error is RpcException or OperationCanceledException or HttpProtocolException)
        {
            // A write only learns that the call is over. The call itself knows why.
            await call.ResponseAsync.WaitAsync(cancellation);
            throw;
        }

        await call;
        return await gateway.Uploads.FinishUploadAsync(new() { UploadId = begun.UploadId }, cancellationToken: cancellation);
    }
}
