using Biomech.Contracts.V1;
using Biomech.Gateway.Access;
using Biomech.Gateway.Runs;
using Google.Protobuf;
using Grpc.Core;
using Microsoft.Extensions.Hosting;

namespace Biomech.Gateway.Api;

internal sealed class RunApi(RunManager runs, ReprocessManager reprocessing, IHostApplicationLifetime lifetime)
    : RunService.RunServiceBase
{
    // Well below the 4 MB that a client accepts by default.
    private const int PartBytes = 1 << 18;
    private const int ChangesInPart = 1000;

    public override async Task<ListRunsResponse> ListRuns(ListRunsRequest request, ServerCallContext context) =>
        new() { Runs = { await runs.ListAsync(context.Caller, request.Study, context.CancellationToken) } };

    public override async Task<GetRunResponse> GetRun(GetRunRequest request, ServerCallContext context) =>
        new() { Run = await runs.GetAsync(context.Caller, request.RunId, context.CancellationToken) };

    public override async Task WatchRun(
        WatchRunRequest request, IServerStreamWriter<WatchRunResponse> responseStream, ServerCallContext context)
    {
        // A run may last for hours, and must not keep a gateway that is told to stop.
        using var watching = CancellationTokenSource.CreateLinkedTokenSource(context.CancellationToken, lifetime.ApplicationStopping);
        try
        {
            await foreach (var run in runs.WatchAsync(context.Caller, request.RunId, watching.Token))
            {
                await responseStream.WriteAsync(new WatchRunResponse { Run = run });
            }
        }
        catch (OperationCanceledException) when (lifetime.ApplicationStopping.IsCancellationRequested)
        {
            throw Refusal.Of(StatusCode.Unavailable, "This gateway is stopping. The run goes on; watch it again.");
        }
    }

    public override async Task ListSteps(
        ListStepsRequest request, IServerStreamWriter<ListStepsResponse> responseStream, ServerCallContext context)
    {
        var steps = await runs.StepsAsync(context.Caller, request.RunId, context.CancellationToken);
        foreach (var step in steps.Where(step => !request.FailedOnly || step.Status == StepStatus.Failed))
        {
            await responseStream.WriteAsync(new ListStepsResponse { Step = step });
        }
    }

    public override async Task DownloadRun(
        DownloadRunRequest request, IServerStreamWriter<DownloadRunResponse> responseStream, ServerCallContext context)
    {
        var cancellation = context.CancellationToken;
        var export = await runs.ExportAsync(context.Caller, request.RunId, "all files", cancellation);
        var buffer = new byte[PartBytes];
        await foreach (var file in export.FilesAsync(request.WithSeries, cancellation))
        {
            await using var content = file.OpenRead(cancellation);
            int count;
            do
            {
                count = await content.ReadAtLeastAsync(buffer, buffer.Length, throwOnEndOfStream: false, cancellation);
                await responseStream.WriteAsync(
                    new DownloadRunResponse { Path = file.Path, Content = ByteString.CopyFrom(buffer, 0, count) });
            }
            while (count == buffer.Length);
        }
    }

    public override async Task DiffRuns(
        DiffRunsRequest request, IServerStreamWriter<DiffRunsResponse> responseStream, ServerCallContext context)
    {
        var diff = await runs.DiffAsync(context.Caller, request.BeforeRunId, request.AfterRunId, context.CancellationToken);
        foreach (var (index, changes) in diff.Changes.Chunk(ChangesInPart).DefaultIfEmpty([]).Index())
        {
            await responseStream.WriteAsync(new DiffRunsResponse { Unchanged = index == 0 ? diff.Unchanged : 0, Changes = { changes } });
        }
    }

    public override async Task<ReprocessResponse> Reprocess(ReprocessRequest request, ServerCallContext context) =>
        new() { Run = await reprocessing.RequestAsync(context.Caller, request.Request ?? new(), context.CancellationToken) };

    public override Task<PreviewReprocessResponse> PreviewReprocess(PreviewReprocessRequest request, ServerCallContext context) =>
        reprocessing.PreviewAsync(context.Caller, request.Request ?? new(), context.CancellationToken);

    public override async Task<RetryRunResponse> RetryRun(RetryRunRequest request, ServerCallContext context) =>
        new() { Run = await reprocessing.RetryAsync(context.Caller, request.RunId, context.CancellationToken) };

    public override async Task<CancelRunResponse> CancelRun(CancelRunRequest request, ServerCallContext context) =>
        new() { Run = await reprocessing.CancelAsync(context.Caller, request.RunId, context.CancellationToken) };
}
