using System.Security.Authentication;
using System.Security.Claims;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Microsoft.Extensions.Options;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Microsoft.IdentityModel.Tokens;

namespace Biomech.Gateway.Access;

/// <summary>The <c>Oidc</c> section of the configuration.</summary>
internal sealed class OidcOptions
{
    /// <summary>The identity provider's address. Without one, only our own tokens are accepted.</summary>
    public Uri? Authority { get; set; }

    public string Audience { get; set; } = "biomech";

    /// <summary>The console's registration at the provider. With it, people sign in there and need no token.</summary>
    public string? ClientId { get; set; }

    /// <summary>Unset for a public client.</summary>
    public string? ClientSecret { get; set; }

    public string NameClaim { get; set; } = "preferred_username";

    public string RoleClaim { get; set; } = "biomech_role";

    public string SiteClaim { get; set; } = "biomech_site";

    public string StudiesClaim { get; set; } = "biomech_studies";
}

/// <summary>Bearer tokens of the consortium's identity provider.</summary>
internal sealed class OidcTokens(IOptions<OidcOptions> options)
{
    private readonly OidcOptions _options = options.Value;
    private readonly JsonWebTokenHandler _handler = new();

    private readonly ConfigurationManager<OpenIdConnectConfiguration>? _provider = options.Value.Authority is { } authority
        ? new(
            $"{authority.AbsoluteUri.TrimEnd('/')}/.well-known/openid-configuration",
            new OpenIdConnectConfigurationRetriever(),
            new HttpDocumentRetriever { RequireHttps = !authority.IsLoopback })
        : null;

    /// <exception cref="AuthenticationException">With what its holder should do.</exception>
    public async Task<Caller> IdentifyAsync(string token)
    {
        if (_provider is null)
        {
            throw new AuthenticationException($"The token is not known here; this gateway's tokens begin with {Tokens.Prefix}.");
        }

        var rules = new TokenValidationParameters { ConfigurationManager = _provider, ValidAudience = _options.Audience };
        var result = await _handler.ValidateTokenAsync(token, rules);
        if (!result.IsValid)
        {
            throw new AuthenticationException(result.Exception is SecurityTokenExpiredException
                ? "The token has expired; sign in again."
                : "The token was not issued for this gateway by its identity provider.");
        }

        return CallerOf(new ClaimsPrincipal(result.ClaimsIdentity));
    }

    /// <summary>After a sign-in at the provider, which may give the role in either of its tokens.</summary>
    /// <exception cref="AuthenticationException">Neither gives access.</exception>
    public async Task<Caller> IdentifyAsync(ClaimsPrincipal idToken, string? accessToken)
    {
        if (idToken.FindFirst(_options.RoleClaim) is not null || accessToken is null)
        {
            return CallerOf(idToken);
        }

        try
        {
            return await IdentifyAsync(accessToken);
        }
        catch (AuthenticationException)
        {
            throw new AuthenticationException($"Your account has no access here; ask an admin to give it the claim {_options.RoleClaim}.");
        }
    }

    private Caller CallerOf(ClaimsPrincipal claims)
    {
        List<string> Values(string claim) => [.. claims.FindAll(claim).Select(found => found.Value)];
        var role = Enum.GetValues<Role>().LastOrDefault(known => Values(_options.RoleClaim).Contains(SettingNames.Of(known)));
        var caller = new Caller { Name = Values(_options.NameClaim).Concat(Values("sub")).FirstOrDefault(""), Role = role };
        if (role == Role.Site && Values(_options.SiteClaim) is [var site])
        {
            caller.Site = site;
        }

        if (role != Role.Admin)
        {
            caller.Studies.Add(Values(_options.StudiesClaim));
        }

        if (caller.Fault is { } fault)
        {
            throw new AuthenticationException($"The token's claims give no access: {fault}.");
        }

        return caller;
    }
}
