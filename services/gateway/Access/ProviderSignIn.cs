using System.Security.Authentication;
using System.Security.Claims;
using Biomech.Gateway.WebConsole;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace Biomech.Gateway.Access;

/// <summary>Signing in to the console at the consortium's identity provider, by the authorisation code flow with PKCE.</summary>
internal static class ProviderSignIn
{
    public const string StartPath = "/sign-in/provider";

    private const string Scheme = OpenIdConnectDefaults.AuthenticationScheme;

    public static bool IsConfigured(OidcOptions provider) => provider is { Authority: not null, ClientId.Length: > 0 };

    public static void AddProviderSignIn(this AuthenticationBuilder authentication, OidcOptions provider)
    {
        if (!IsConfigured(provider))
        {
            return;
        }

        authentication.AddOpenIdConnect(Scheme, oidc =>
        {
            oidc.Authority = provider.Authority?.AbsoluteUri;
            oidc.RequireHttpsMetadata = provider.Authority?.IsLoopback != true;
            oidc.ClientId = provider.ClientId;
            oidc.ClientSecret = provider.ClientSecret;
            oidc.SignInScheme = CookieAuthenticationDefaults.AuthenticationScheme;
            oidc.MapInboundClaims = false;
            oidc.ResponseType = "code";

            // The provider then sends the browser back by a plain link, with which these cookies come even without TLS.
            oidc.ResponseMode = "query";
            foreach (var cookie in new[] { oidc.CorrelationCookie, oidc.NonceCookie })
            {
                cookie.SameSite = SameSiteMode.Lax;
                cookie.SecurePolicy = CookieSecurePolicy.SameAsRequest;
            }

            oidc.SaveTokens = true;
            oidc.Events.OnTicketReceived = KeepOnlyTheCallerAsync;
            oidc.Events.OnRemoteFailure = failure =>
            {
                failure.HandleResponse();
                return RefuseAsync(failure.HttpContext, "The identity provider did not sign you in; try again.");
            };
        });
    }

    public static IResult Start(IOptions<OidcOptions> provider) => IsConfigured(provider.Value)
        ? Results.Challenge(new AuthenticationProperties { RedirectUri = "/" }, [Scheme])
        : Results.Redirect("/sign-in");

    private static async Task KeepOnlyTheCallerAsync(TicketReceivedContext ticket)
    {
        try
        {
            var caller = await ticket.HttpContext.RequestServices.GetRequiredService<OidcTokens>()
                .IdentifyAsync(ticket.Principal ?? new ClaimsPrincipal(), ticket.Properties?.GetTokenValue("access_token"));
            ticket.Principal = new ClaimsPrincipal(new ClaimsIdentity(Scheme));

            // The provider is not asked again, so the session must end by itself however busy it is.
            ticket.Properties = new AuthenticationProperties { AllowRefresh = false };
            ticket.Properties.SetString(CredentialHandler.CallerItem, caller.ToString());
        }
        catch (AuthenticationException refusal)
        {
            ticket.HandleResponse();
            await RefuseAsync(ticket.HttpContext, refusal.Message);
        }
    }

    private static Task RefuseAsync(HttpContext context, string reason) =>
        new RazorComponentResult<SignInPage>(new { Refusal = reason }) { StatusCode = StatusCodes.Status403Forbidden }
            .ExecuteAsync(context);
}
