using System.Security.Cryptography;
using Biomech.Contracts.V1;
using Biomech.Testing.Servers;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace Biomech.Gateway.Tests;

public sealed class OidcTests : GatewayTest
{
    private readonly string _issuer = $"http://127.0.0.1:{Machine.FreePort()}";
    private readonly RsaSecurityKey _key = new(RSA.Create(2048)) { KeyId = "one" };

    private protected override string[] Settings => [$"Oidc:Authority={_issuer}"];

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

    private async Task<WebApplication> StartProviderAsync()
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls(_issuer);
        var (app, key) = (builder.Build(), JsonWebKeyConverter.ConvertFromRSASecurityKey(_key));
        app.MapGet("/.well-known/openid-configuration", () => new { issuer = _issuer, jwks_uri = $"{_issuer}/keys" });
        app.MapGet("/keys", () => new { keys = new[] { new { kty = "RSA", use = "sig", kid = key.Kid, n = key.N, e = key.E } } });
        await app.StartAsync(Cancellation);
        return app;
    }
}
