using Biomech.Contracts.V1;
using Biomech.Gateway.Access;
using Grpc.Core;

namespace Biomech.Gateway.Api;

internal sealed class AccessApi(Tokens tokens, AuditTrail audit) : AccessService.AccessServiceBase
{
    public override Task<GetCallerResponse> GetCaller(GetCallerRequest request, ServerCallContext context) =>
        Task.FromResult(new GetCallerResponse { Caller = context.Caller });

    public override Task<CreateTokenResponse> CreateToken(CreateTokenRequest request, ServerCallContext context) =>
        tokens.CreateAsync(context.Caller, request, context.CancellationToken);

    public override async Task<ListTokensResponse> ListTokens(ListTokensRequest request, ServerCallContext context) =>
        new() { Tokens = { await tokens.ListAsync(context.Caller, context.CancellationToken) } };

    public override Task<RevokeTokenResponse> RevokeToken(RevokeTokenRequest request, ServerCallContext context) =>
        tokens.RevokeAsync(context.Caller, request.Id, context.CancellationToken);

    public override async Task ListAudit(
        ListAuditRequest request, IServerStreamWriter<ListAuditResponse> responseStream, ServerCallContext context)
    {
        await foreach (var entry in audit.ListAsync(context.Caller, request.Study, context.CancellationToken))
        {
            await responseStream.WriteAsync(new ListAuditResponse { Entry = entry });
        }
    }
}
