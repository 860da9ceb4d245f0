using Biomech.Contracts.V1;
using Biomech.Gateway.Access;
using Biomech.Gateway.Uploads;
using Biomech.Hosting.Storage;
using Grpc.Core;

namespace Biomech.Gateway.Api;

internal sealed class UploadApi(UploadManager uploads) : UploadService.UploadServiceBase
{
    public override Task<BeginUploadResponse> BeginUpload(BeginUploadRequest request, ServerCallContext context) =>
        uploads.BeginAsync(context.Caller, request.Recording ?? new Recording(), context.CancellationToken);

    public override async Task<SendChunksResponse> SendChunks(
        IAsyncStreamReader<SendChunksRequest> requestStream, ServerCallContext context)
    {
        (string Id, Upload Upload)? current = null;
        await foreach (var chunk in requestStream.ReadAllAsync(context.CancellationToken))
        {
            if (current is null || current.Value.Id != chunk.UploadId)
            {
                current = (chunk.UploadId, await uploads.ResumeAsync(context.Caller, chunk.UploadId, context.CancellationToken));
            }

            await current.Value.Upload.ReceiveAsync(new Chunk(chunk.Sha256, chunk.Content.Memory), context.CancellationToken);
        }

        return new SendChunksResponse();
    }

    public override async Task<FinishUploadResponse> FinishUpload(FinishUploadRequest request, ServerCallContext context)
    {
        var upload = await uploads.ResumeAsync(context.Caller, request.UploadId, context.CancellationToken);

        // A caller that hangs up now must not leave a stored recording that no run knows of.
        return await uploads.FinishAsync(context.Caller, upload, CancellationToken.None);
    }
}
