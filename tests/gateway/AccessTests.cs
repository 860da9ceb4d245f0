using System.IO.Compression;
using System.Net;
using System.Text;
using Biomech.Contracts.V1;
using Biomech.Testing.Servers;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Biomech.Gateway.Tests;

public sealed class AccessTests : GatewayTest
{
    [Fact]
    public async Task Routes_WithoutACredential_AreClosedButForHealthAndSigningIn()
    {
        var open = Gateway.Services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
            .Where(route => route.Metadata.GetMetadata<IAllowAnonymous>() is not null)
            .Select(route => route.RoutePattern.RawText?.TrimStart('/').Split('/')[0]).OfType<string>();
        using var http = Gateway.Http(token: null);

        Assert.Empty(open.Except(["health", "grpc.health.v1.Health", "assets", "sign-in", "sign-out", "{unimplementedService}"]));
        Assert.Equal(HttpStatusCode.OK, (await http.GetAsync("/health/ready", Cancellation)).StatusCode);
        Assert.Equal("/sign-in", (await http.GetAsync("/", Cancellation)).Headers.Location.OriginalString);
        var refusal = await http.GetAsync("/v1/studies", Cancellation);
        Assert.Equal(HttpStatusCode.Unauthorized, refusal.StatusCode);
        Assert.Contains("needs a token", await refusal.Content.ReadAsStringAsync(Cancellation));
    }

    [Fact]
    public async Task Token_WrongExpiredOrRevoked_IsRefusedWithTheReasonAndNeverStored()
    {
        var token = (await SucceedAsync("token", "create", "lab", "--role", "site", "--site", "north")).Output.Trim();
        var holder = new Caller { Name = "past", Role = Role.Admin };
        var expired = await Gateway.Admin.Access.CreateTokenAsync(
            new() { Holder = holder, ExpiresAt = new Timestamp() }, cancellationToken: Cancellation);
        Task<GetCallerResponse> Identify(string text) =>
            Gateway.Connect(text).Access.GetCallerAsync(new(), cancellationToken: Cancellation).ResponseAsync;

        Assert.Equal("north", (await Identify(token)).Caller.Site);
        Assert.Contains("not known", await RefusedAsync(StatusCode.Unauthenticated, () => Identify(token[..^1] + "x")));
        Assert.Contains("expired", await RefusedAsync(StatusCode.Unauthenticated, () => Identify(expired.Token)));
        await SucceedAsync("token", "revoke", token);
        Assert.Contains("revoked", await RefusedAsync(StatusCode.Unauthenticated, () => Identify(token)));

        var printed = (await SucceedAsync("token", "list")).Output + (await SucceedAsync("audit")).Output;
        await Gateway.CloseAsync();
        var stored = Directory.GetFiles(Path.Combine(Gateway.DataPath, "store"), "biomech.db*")
            .Select(file => File.ReadAllText(file, Encoding.Latin1));
        Assert.Contains(token.Split('_')[1], string.Concat(stored));
        Assert.DoesNotContain(token.Split('_')[2], printed + string.Concat(stored));
    }

    [Fact]
    public async Task Site_ReachesNothingOfAnotherSite()
    {
        var run = await AnalyseTwoSitesAsync();
        var token = await Gateway.SiteTokenAsync("north");
        using var http = Gateway.Http(token);

        string[] own =
        [
            "/v1/studies", $"/v1/recordings?study={Study}", $"/v1/runs?study={Study}", $"/v1/runs/{run.Id}/steps", $"/study?name={Study}",
            $"/run?id={run.Id}", $"/v1/runs/{run.Id}/files/outcomes.csv", $"/v1/runs/{run.Id}/files/run.json",
            $"/v1/runs/{run.Id}/files/report/recordings/{North}.html", $"/v1/runs/{run.Id}/files/report/participants/north/P01.html",
        ];
        foreach (var path in own)
        {
            Assert.DoesNotContain("south", await http.GetStringAsync(path, Cancellation));
        }

        string[] others =
        [
            $"/recording?study={Study}&id={South}", $"/recording/window?study={Study}&id={South}&show=emg&from=0&to=1&spans=9",
            $"/runs/{run.Id}/files/report/recordings/{South}.html", $"/runs/{run.Id}/files/recordings/{South}/trials.csv",
            $"/runs/{run.Id}/files/report/participants/south/P01.html", $"/runs/{run.Id}/files/report/index.html",
            $"/runs/{run.Id}/files/tests.csv",
        ];
        using var admin = Gateway.Http(Gateway.AdminToken);
        foreach (var path in others)
        {
            Assert.Equal((path, HttpStatusCode.OK), (path, (await admin.GetAsync(path, Cancellation)).StatusCode));
            Assert.Equal((path, HttpStatusCode.NotFound), (path, (await http.GetAsync(path, Cancellation)).StatusCode));
        }

        using var archive = new ZipArchive(await http.GetStreamAsync($"/v1/runs/{run.Id}/files.zip?series=true", Cancellation));
        Assert.Contains($"recordings/{North}/envelopes.csv", archive.Entries.Select(entry => entry.FullName));
        Assert.All(archive.Entries, entry => Assert.DoesNotContain("south", entry.FullName + new StreamReader(entry.Open()).ReadToEnd()));
        Assert.Equal(["north"], (await DownloadAsync(run.Id, token)).Rows("outcomes.csv").Select(row => row["site"]).Distinct());
    }

    [Fact]
    public async Task Roles_BeyondTheirRights_AreRefusedAndDeedsAreAudited()
    {
        var run = await AnalyseTwoSitesAsync();
        var (site, analyst, stranger) =
            (await Gateway.SiteTokenAsync("north"), await Gateway.AnalystTokenAsync(Study), await Gateway.AnalystTokenAsync("another"));
        (string Token, string[] Arguments)[] forbidden =
        [
            (site, ["reprocess", Study]), (site, ["reprocess", Study, "--dry-run"]), (site, ["retry", run.Id]), (site, ["cancel", run.Id]),
            (site, ["audit"]), (analyst, ["token", "list"]), (analyst, ["token", "create", "me", "--role", "admin"]),
            (analyst, ["upload", Gateway.Folder.PathOf("study")]), (stranger, ["reprocess", Study]), (stranger, ["status", Study]),
            (stranger, ["diff", run.Id, run.Id]), (await Gateway.SiteTokenAsync("east"), ["status", "--run", run.Id]),
        ];
        foreach (var (token, arguments) in forbidden)
        {
            var refused = await Command.RunAsync([.. arguments, .. Gateway.Options(token)]);
            Assert.True(
                refused is { ExitCode: 2, Output: "" } && refused.Messages.Contains("token"), $"{string.Join(' ', arguments)}: {refused}");
        }

        await Command.SucceedAsync(["reprocess", Study, .. Gateway.Options(analyst)]);
        await DownloadAsync(run.Id, site);
        var audit = (await SucceedAsync("audit", "--study", Study)).Output;
        Assert.Matches($@"(?s)admin +upload +small +{North}.*analyst +reprocess.*north lab +download +small +{run.Id}", audit);
    }

    [Fact]
    public async Task Client_PlaintextToAnotherMachine_IsRefusedBeforeConnecting()
    {
        var refused = await Command.RunAsync(
            "status", "--gateway", "http://gateway.invalid:5081", "--token-file", Gateway.Folder.Write("token", "secret"));

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("unencrypted", refused.Messages);
    }
}
