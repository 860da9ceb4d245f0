using System.Security.Authentication;
using System.Security.Claims;
using System.Text.Encodings.Web;
using Biomech.Contracts.V1;
using Biomech.Gateway.Api;
using Grpc.Core;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Biomech.Gateway.Access;

/// <summary>
/// Finds out who is calling. The API takes a bearer token only, so that no other site's page can act through a browser's cookie.
/// The console's cookie holds the token it was signed in with, which is checked anew on every request, or else whom the
/// identity provider vouched for.
/// </summary>
internal sealed class CredentialHandler(IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logs, UrlEncoder encoder)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
{
    public const string Name = "credential";
    public const string CookieItem = "token";
    public const string CallerItem = "caller";

    private const string Bearer = "Bearer ";

    public static Task<Caller> IdentifyAsync(HttpContext context, string token)
    {
        if (token.StartsWith(Tokens.Prefix, StringComparison.Ordinal))
        {
            return context.RequestServices.GetRequiredService<Tokens>().IdentifyAsync(token, context.RequestAborted);
        }

        return context.RequestServices.GetRequiredService<OidcTokens>().IdentifyAsync(token);
    }

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        try
        {
            if (await FindCallerAsync() is not { } caller)
            {
                return AuthenticateResult.NoResult();
            }

            Context.Features.Set(caller);
            var identity = new ClaimsIdentity([new Claim(ClaimTypes.Name, caller.Name)], Name);
            return AuthenticateResult.Success(new AuthenticationTicket(new ClaimsPrincipal(identity), Name));
        }
        catch (AuthenticationException refusal)
        {
            return AuthenticateResult.Fail(refusal.Message);
        }
    }

    protected override async Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        if (!Request.IsApi)
        {
            Response.Redirect("/sign-in");
            return;
        }

        var reason = (await HandleAuthenticateOnceSafeAsync()).Failure?.Message
            ?? "This call needs a token: send 'authorization: Bearer TOKEN'.";
        Response.Headers.WWWAuthenticate = "Bearer";
        throw Refusal.Of(StatusCode.Unauthenticated, reason);
    }

    private async Task<Caller?> FindCallerAsync()
    {
        var header = Request.Headers.Authorization.ToString();
        if (header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase))
        {
            return await IdentifyAsync(Context, header[Bearer.Length..].Trim());
        }

        if (Request.IsApi)
        {
            return null;
        }

        var cookie = await Context.AuthenticateAsync(CookieAuthenticationDefaults.AuthenticationScheme);
        if (cookie.Properties?.GetString(CallerItem) is { } vouchedFor)
        {
            return Caller.Parser.ParseJson(vouchedFor);
        }

        return cookie.Properties?.GetString(CookieItem) is { Length: > 0 } token ? await IdentifyAsync(Context, token) : null;
    }
}

internal static class Callers
{
    extension(HttpContext context)
    {
        public Caller Caller => context.Features.Get<Caller>() ?? throw Refusal.Of(StatusCode.Unauthenticated, "Sign in first.");
    }

    extension(ServerCallContext call)
    {
        public Caller Caller => call.GetHttpContext().Caller;
    }
}
