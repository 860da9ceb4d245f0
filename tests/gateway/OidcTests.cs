using System.Net;
using System.Security.Cryptography;
using System.Text;
using Biomech.Contracts.V1;
using Biomech.Testing.Servers;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace Biomech.Gateway.Tests;

public sealed class OidcTests : GatewayTest
{
    private readonly string _issuer = $"http://127.0.0.1:{Machine.FreePort()}";
    private readonly RsaSecurityKey _key = new(RSA.Create(2048)) { KeyId = "one" };

    private protected override string[] Settings => [$"Oidc:Authority={_issuer}", "Oidc:ClientId=console"];

    [Fact]
    public async Task BearerToken_OfTheProvider_GivesItsClaimsRightsAndNoOtherDoes()
    {
        await using var provider = await StartProviderAsync();

        var caller = await IdentifyAsync(_ => { });

        Assert.Equal(new Caller { Name = "subject-7", Role = Role.Analyst, Studies = { "one", "two" } }, caller);
        Action<SecurityTokenDescriptor>[] spoilers =
        [
            token => token.Audience = "another",
            token => token.Issuer = "http://127.0.0.1:1",
            token => (token.NotBefore, token.Expires) = (DateTime.UtcNow.AddHours(-2), DateTime.UtcNow.AddHours(-1)),
            token => token.SigningCredentials = new(new RsaSecurityKey(RSA.Create(2048)) { KeyId = "one" }, SecurityAlgorithms.RsaSha256),
            token => token.SigningCredentials = null,
            token => token.Claims.Remove("biomech_role"),
            token => token.Claims["biomech_role"] = "site",
        ];
        foreach (var spoil in spoilers)
        {
            await RefusedAsync(StatusCode.Unauthenticated, () => IdentifyAsync(spoil));
        }
    }

    [Theory]
    [InlineData("id token", HttpStatusCode.OK, "subject-7 (admin)")]
    [InlineData("access token", HttpStatusCode.OK, "subject-7 (admin)")]
    [InlineData("neither", HttpStatusCode.Forbidden, "has no access here")]
    public async Task Console_SignedInAtTheProvider_GivesTheRoleOfEitherToken(string roleIn, HttpStatusCode status, string text)
    {
        await using var provider = await StartProviderAsync(roleIn);
        using var browser = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(Gateway.WebUrl) };
        Assert.Contains("href=\"/sign-in/provider\"", await browser.GetStringAsync("/", Cancellation));

        var page = await browser.GetAsync("/sign-in/provider", Cancellation);

        Assert.Equal(status, page.StatusCode);
        Assert.Contains(text, await page.Content.ReadAsStringAsync(Cancellation));
        Assert.Equal(HttpStatusCode.Unauthorized, (await browser.GetAsync("/v1/studies", Cancellation)).StatusCode);
        Assert.Equal(HttpStatusCode.Forbidden, (await browser.GetAsync("/signin-oidc?code=x&state=y", Cancellation)).StatusCode);
    }

    private async Task<Caller> IdentifyAsync(Action<SecurityTokenDescriptor> change)
    {
        var token = new SecurityTokenDescriptor
        {
            Issuer = _issuer,
            Audience = "biomech",
            SigningCredentials = new(_key, SecurityAlgorithms.RsaSha256),
            Claims = new Dictionary<string, object>
            {
                ["sub"] = "subject-7",
                ["biomech_role"] = "analyst",
                ["biomech_studies"] = new[] { "one", "two" },
            },
        };
        change(token);
        var connection = Gateway.Connect(new JsonWebTokenHandler().CreateToken(token));
        return (await connection.Access.GetCallerAsync(new(), cancellationToken: Cancellation)).Caller;
    }

    private async Task<WebApplication> StartProviderAsync(string roleIn = null)
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls(_issuer);
        var (app, key) = (builder.Build(), JsonWebKeyConverter.ConvertFromRSASecurityKey(_key));
        app.MapGet("/.well-known/openid-configuration", () => new
        {
            issuer = _issuer,
            jwks_uri = $"{_issuer}/keys",
            authorization_endpoint = $"{_issuer}/authorize",
            token_endpoint = $"{_issuer}/token",
        });
        QueryCollection asked = null;
        app.MapGet("/authorize", (HttpRequest request) =>
        {
            asked = new QueryCollection(request.Query.ToDictionary());
            return Results.Redirect($"{asked["redirect_uri"]}?code=granted&state={asked["state"]}");
        });
        string Token(string audience, bool hasRole) => new JsonWebTokenHandler().CreateToken(new SecurityTokenDescriptor
        {
            Issuer = _issuer,
            Audience = audience,
            SigningCredentials = new(_key, SecurityAlgorithms.RsaSha256),
            Claims = new Dictionary<string, object>
            {
                ["sub"] = "subject-7",
                ["nonce"] = $"{asked["nonce"]}",
                [hasRole ? "biomech_role" : "other"] = "admin",
            },
        });
        app.MapPost("/token", (HttpRequest request) =>
        {
            var proof = Base64UrlEncoder.Encode(SHA256.HashData(Encoding.ASCII.GetBytes(request.Form["code_verifier"])));
            Assert.Equal(asked["code_challenge"], proof);
            return new { id_token = Token("console", roleIn == "id token"), access_token = Token("biomech", roleIn == "access token") };
        });
        app.MapGet("/keys", () => new { keys = new[] { new { kty = "RSA", use = "sig", kid = key.Kid, n = key.N, e = key.E } } });
        await app.StartAsync(Cancellation);
        return app;
    }
}
