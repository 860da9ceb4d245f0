using Biomech.Gateway.Access;
using Biomech.Gateway.Operations;
using Microsoft.AspNetCore.Http;

namespace Biomech.Gateway.WebConsole;

/// <summary>The forms of the Operations page.</summary>
internal static class OperationsActions
{
    public static async Task<IResult> ResendAsync(HttpContext context, OperationsManager operations)
    {
        await operations.ResendAsync(context.Caller, context.Field("queue"), context.RequestAborted);
        return Results.Redirect("/operations");
    }

    public static async Task<IResult> ForgetAgentAsync(HttpContext context, OperationsManager operations)
    {
        await operations.ForgetAgentAsync(context.Caller, context.Field("id"), context.RequestAborted);
        return Results.Redirect("/operations");
    }
}
