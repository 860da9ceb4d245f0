using Biomech.Gateway.WebConsole;
using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.Extensions.DependencyInjection;

namespace Biomech.Gateway.Api;

/// <summary>Answers a refusal in the form that its caller speaks: gRPC, JSON or a page.</summary>
internal sealed class RefusalMiddleware(RequestDelegate next)
{
    public async Task InvokeAsync(HttpContext context)
    {
        try
        {
            await next(context);
        }
        catch (Exception error) when (!context.Response.HasStarted && Refusal.StatusOf(error) is { } status)
        {
            var response = context.Response;
            if (context.Request.IsGrpc)
            {
                response.ContentType = "application/grpc";
                response.Headers.GrpcStatus = $"{(int)status.StatusCode}";
                response.Headers.GrpcMessage = Uri.EscapeDataString(status.Detail);
                return;
            }

            response.StatusCode = HttpStatusOf(status.StatusCode);
            await (context.Request.IsApi || context.Request.Headers.Accept == "application/json"
                ? response.WriteAsJsonAsync(new { code = (int)status.StatusCode, message = status.Detail })
                : ShowAsync(context, status.Detail));
        }
    }

    // A page that was given up half drawn has used the request's renderer, and has set a header that cannot be set twice.
    private static async Task ShowAsync(HttpContext context, string message)
    {
        var own = context.RequestServices;
        await using var fresh = own.CreateAsyncScope();
        context.RequestServices = fresh.ServiceProvider;
        context.Response.Headers.Remove("blazor-enhanced-nav");
        await new RazorComponentResult<Notice>(new { Message = message }).ExecuteAsync(context);
        context.RequestServices = own;
    }

    private static int HttpStatusOf(StatusCode code) => code switch
    {
        StatusCode.Unauthenticated => StatusCodes.Status401Unauthorized,
        StatusCode.PermissionDenied => StatusCodes.Status403Forbidden,
        StatusCode.NotFound => StatusCodes.Status404NotFound,
        StatusCode.AlreadyExists or StatusCode.Aborted => StatusCodes.Status409Conflict,
        StatusCode.Unavailable => StatusCodes.Status503ServiceUnavailable,
        StatusCode.DataLoss => StatusCodes.Status500InternalServerError,
        _ => StatusCodes.Status400BadRequest,
    };
}

internal static class RequestKinds
{
    extension(HttpRequest request)
    {
        public bool IsGrpc => request.ContentType?.StartsWith("application/grpc", StringComparison.OrdinalIgnoreCase) == true;

        public bool IsApi => request.IsGrpc || request.Path.StartsWithSegments("/v1", StringComparison.OrdinalIgnoreCase);
    }
}
