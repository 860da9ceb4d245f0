using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Google.Protobuf;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Grpc.Net.Client;

namespace Biomech.Testing.Servers;

/// <summary>A client of the gateway made from the contracts alone, as another team would write one.</summary>
public sealed class GatewayClient : IDisposable
{
    private readonly GrpcChannel _channel;
    private readonly CallInvoker _calls;

    public GatewayClient(string address, string token)
    {
        var options = new GrpcChannelOptions { HttpHandler = new SocketsHttpHandler { UseProxy = false }, DisposeHttpClient = true };
        _channel = GrpcChannel.ForAddress(address, options);
        _calls = _channel.Intercept(_ => new Metadata { { "authorization", $"Bearer {token}" } });
    }

    public AccessService.AccessServiceClient Access => new(_calls);

    public UploadService.UploadServiceClient Uploads => new(_calls);

    public StudyService.StudyServiceClient Studies => new(_calls);

    public RunService.RunServiceClient Runs => new(_calls);

    public OperationsService.OperationsServiceClient Operations => new(_calls);

    /// <summary>Sends a recording, with those of its chunks that the gateway asks for.</summary>
    public async Task<FinishUploadResponse> UploadAsync(Recording recording, IChunkStore chunks)
    {
        var begun = await Uploads.BeginUploadAsync(new() { Recording = recording });
        using var call = Uploads.SendChunks();
        foreach (var sha256 in begun.MissingChunks)
        {
            var content = UnsafeByteOperations.UnsafeWrap(await chunks.LoadChunkAsync(sha256, CancellationToken.None));
            await call.RequestStream.WriteAsync(new() { UploadId = begun.UploadId, Sha256 = sha256, Content = content });
        }

        await call.RequestStream.CompleteAsync();
        await call;
        return await Uploads.FinishUploadAsync(new() { UploadId = begun.UploadId });
    }

    public void Dispose() => _channel.Dispose();
}
