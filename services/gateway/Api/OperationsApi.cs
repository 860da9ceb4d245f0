using Biomech.Contracts.V1;
using Biomech.Gateway.Access;
using Biomech.Gateway.Operations;
using Grpc.Core;

namespace Biomech.Gateway.Api;

internal sealed class OperationsApi(OperationsManager operations) : OperationsService.OperationsServiceBase
{
    public override async Task<ReportAgentResponse> ReportAgent(ReportAgentRequest request, ServerCallContext context)
    {
        await operations.ReportAsync(context.Caller, request, context.CancellationToken);
        return new ReportAgentResponse();
    }

    public override async Task<ListAgentsResponse> ListAgents(ListAgentsRequest request, ServerCallContext context) =>
        new() { Agents = { await operations.ListAgentsAsync(context.Caller, context.CancellationToken) } };

    public override async Task<ForgetAgentResponse> ForgetAgent(ForgetAgentRequest request, ServerCallContext context)
    {
        await operations.ForgetAgentAsync(context.Caller, request.Id, context.CancellationToken);
        return new ForgetAgentResponse();
    }

    public override async Task<ListErrorQueuesResponse> ListErrorQueues(ListErrorQueuesRequest request, ServerCallContext context) =>
        new() { Queues = { await operations.ListErrorQueuesAsync(context.Caller, context.CancellationToken) } };

    public override async Task<ListParkedMessagesResponse> ListParkedMessages(
        ListParkedMessagesRequest request, ServerCallContext context) =>
        new() { Messages = { await operations.ListParkedAsync(context.Caller, request.Queue, context.CancellationToken) } };

    public override async Task<ResendParkedMessagesResponse> ResendParkedMessages(
        ResendParkedMessagesRequest request, ServerCallContext context) =>
        new() { Resent = await operations.ResendAsync(context.Caller, request.Queue, context.CancellationToken) };
}
