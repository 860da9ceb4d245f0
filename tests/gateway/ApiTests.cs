using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.Testing;
using Biomech.Testing.Servers;
using Grpc.Core;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Biomech.Gateway.Tests;

public sealed class ApiTests : GatewayTest
{
    [Fact]
    public async Task Json_WithAnUnknownFieldAtAnyDepth_IsRefusedByItsPath()
    {
        await UploadTinyAsync("north", ["a P1 1"]);
        using var http = Gateway.Http(Gateway.AdminToken);
        (string Route, string Json, string Expected)[] requests =
        [
            ("runs:preview", "{'selection': {'study': 'small', 'participant': ['P1']}}", "'selection.participant'"),
            ("runs", "{'settings': {'emgProcessing': {'filter': {'highpassHz': 9}}}}", "filter.highpassHz'; the nearest is 'highPassHz"),
            ("runs", "{'settings': {'synchronizer': {'tasks': {'reach': {'lead': 1}}}}}", "settings.synchronizer.tasks.reach.lead"),
            ("studies:define", "{'definition': {'protocols': [{'nam': 'x'}]}}", "definition.protocols[0].nam"),
            ("tokens", "{'holder': ", "not JSON"),
        ];
        foreach (var (route, json, expected) in requests)
        {
            var refusal = await http.PostAsync($"/v1/{route}", Json(json), Cancellation);
            Assert.Equal(HttpStatusCode.BadRequest, refusal.StatusCode);
            Assert.Contains(expected, (string)(await refusal.Content.ReadFromJsonAsync<JsonNode>(Cancellation))["message"]);
        }

        const string sound = "{'selection': {'study': 'small'}, 'settings': {'emg_processing': {'filter': {'highPassHz': 9}}}}";
        Assert.Equal(HttpStatusCode.OK, (await http.PostAsync("/v1/runs:preview", Json(sound), Cancellation)).StatusCode);
    }

    [Fact]
    public async Task OpenApi_ListsEveryJsonRoute()
    {
        using var http = Gateway.Http(Gateway.AdminToken);
        var document = await http.GetFromJsonAsync<JsonNode>("/v1/openapi.json", Cancellation);
        var routes = Gateway.Services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
            .Where(route => route.RoutePattern.RawText?.StartsWith("/v1/", StringComparison.Ordinal) == true);

        Assert.Equal(routes.Count(), document["paths"].AsObject().Sum(path => path.Value.AsObject().Count));
        Assert.Equal("WithdrawRecording", (string)document["paths"]["/v1/recordings:withdraw"]["post"]["operationId"]);
        Assert.NotNull(document["components"]["schemas"]["Selection"]["properties"]["participants"]);
    }

    [Fact]
    public async Task Routes_OfCorrectionsDefinitionsAndOperations_RefuseAnotherSiteAndAnotherStudy()
    {
        await UploadTinyAsync("north", ["a P1 1"]);
        await UploadTinyAsync("south", ["b P1 2"]);
        var elsewhere = new Caller { Name = "lab", Role = Role.Site, Site = "north", Studies = { "another" } };
        string[] strangers =
        [
            await Gateway.SiteTokenAsync("south"), await Gateway.AnalystTokenAsync("another"),
            (await Gateway.Admin.Access.CreateTokenAsync(new() { Holder = elsewhere }, cancellationToken: Cancellation)).Token,
        ];
        await Gateway.Admin.Operations.ReportAgentAsync(new(), cancellationToken: Cancellation);
        var agent = (await Gateway.Admin.Operations.ListAgentsAsync(new(), cancellationToken: Cancellation)).Agents.Single();
        const string recording = "'study': 'small', 'recording': 'a'";
        (string Method, string Path, string Json)[] calls =
        [
            ("POST", "/v1/recordings:withdraw", $"{{{recording}, 'reason': 'x'}}"), ("POST", "/v1/recordings:restore", $"{{{recording}}}"),
            ("GET", "/v1/recordings:verdict?study=small&recording=a", null),
            ("POST", "/v1/recordings:rename", $"{{{recording}, 'newId': 'c'}}"),
            ("POST", "/v1/studies:define", "{'definition': {'study': 'small'}}"), ("GET", "/v1/studies:definitions?study=small", null),
            ("GET", "/definition?study=small", null), ("GET", "/v1/agents", null), ("DELETE", $"/v1/agents/{agent.Id}", null),
            ("GET", "/v1/error-queues", null), ("GET", "/v1/error-queues/biomech-report_error", null),
            ("POST", "/v1/error-queues/biomech-report_error/resend", null), ("GET", "/operations/queue?name=biomech-report_error", null),
        ];
        foreach (var (method, path, json) in calls)
        {
            foreach (var token in strangers.Append(Gateway.AdminToken))
            {
                using var http = Gateway.Http(token);
                using var request = new HttpRequestMessage(new HttpMethod(method), path) { Content = json is null ? null : Json(json) };
                var status = (int)(await http.SendAsync(request, Cancellation)).StatusCode;
                Assert.True(token == Gateway.AdminToken ? status == 200 : status is 403 or 404, $"{method} {path}: {status}");
            }
        }
    }

    [Fact]
    public async Task Gateway_ToldToStop_EndsWhoeverWatchesARun()
    {
        // A run that this gateway does not plan, since another holds the lease.
        await Gateway.CloseAsync();
        using var store = Stores.InResults(Gateway.DataPath);
        await using var lease = new StoreLease(store, StoreLease.Planning, TimeSpan.FromHours(1), TimeProvider.System);
        await lease.TakeAsync(Cancellation);
        await Stored.Runs.InsertAsync(store, "endless", new Run { Id = "endless", Status = RunStatus.Running }, Cancellation);
        await Gateway.OpenAsync(Gateway.DataPath);
        using var watch = Gateway.Admin.Runs.WatchRun(new() { RunId = "endless" }, cancellationToken: Cancellation);
        Assert.True(await watch.ResponseStream.MoveNext(Cancellation));

        await Gateway.CloseAsync();

        Assert.Contains("is stopping", await RefusedAsync(StatusCode.Unavailable, () => watch.ResponseStream.MoveNext(Cancellation)));
    }

    [Fact]
    [Trait(Needs.Trait, Needs.Server)]
    public async Task Upload_BehindAProxyWithItsDefaultLimit_NamesTheCauseAndPassesWithOurs()
    {
        var study = TinyStudy.Write(Gateway.Folder.PathOf("study"), "north", ["a P1 1"]);
        var random = new Random(1);
        File.AppendAllLines(Gateway.Folder.PathOf("study/a.csv"), Enumerable.Range(0, 400_000).Select(_ => $"{random.NextDouble()}"));
        async Task<Command> UploadAsync(Func<string, string> change)
        {
            var front = GatewayAddress.Free();
            using var proxy = new TestProxy(front, Gateway.Address, GatewayAddress.Free(), change);
            await proxy.Listening;
            return await Command.RunAsync(["upload", study, "--gateway", front.GrpcUrl, .. Gateway.Options()[2..]]);
        }

        var refused = await UploadAsync(servers => servers.Replace("client_max_body_size 0;", ""));

        Assert.Matches("proxy.*client_max_body_size", refused.Messages);
        Assert.Equal("a: stored", (await UploadAsync(change: null)).Output.Trim());
    }

    private static StringContent Json(string text) => new(text.Replace('\'', '"'), Encoding.UTF8, "application/json");
}
