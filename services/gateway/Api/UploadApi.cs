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
        Upload? upload = null;
        var uploadId = "";
        await foreach (var chunk in requestStream.ReadAllAsync(context.CancellationToken))
        {
            if (upload is null || uploadId != chunk.UploadId)
            {
                uploadId = chunk.UploadId;
                upload = await uploads.ResumeAsync(context.Caller, uploadId, context.CancellationToken);
            }

            await upload.ReceiveAsync(new Chunk(chunk.Sha256, chunk.Content.Memory), context.CancellationToken);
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
