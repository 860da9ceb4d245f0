using System.Collections.Concurrent;
using System.Text;
using Biomech.Testing.Servers;
using Google.Protobuf;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace Biomech.Consortium.Tests;

/// <summary>Keeps whatever the services export over OTLP.</summary>
internal sealed class OtlpCollector : IAsyncDisposable
{
    private readonly ConcurrentBag<(string Signal, ByteString Body)> _exports = [];
    private readonly string _address = $"http://127.0.0.1:{Machine.FreePort()}";
    private WebApplication _app;

    /// <summary>By the field numbers of resource spans, scope spans, spans, and a span's trace id and name.</summary>
    public IEnumerable<(string TraceId, string Name)> Spans => _exports.Where(export => export.Signal == "traces")
        .SelectMany(export => Field(export.Body, 1)).SelectMany(resource => Field(resource, 2)).SelectMany(scope => Field(scope, 2))
        .Select(span => (Field(span, 1).Single().ToBase64(), Field(span, 5).Single().ToStringUtf8()));

    public string TextOf(params string[] signals) =>
        string.Concat(
            _exports.Where(export => signals.Contains(export.Signal)).Select(export => Encoding.Latin1.GetString(export.Body.Span)));

    public async Task StartAsync(Deployment deployment)
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls(_address);
        _app = builder.Build();
        _app.MapPost("/v1/{signal}", async (string signal, HttpRequest request) => _exports.Add(
            (signal, await ByteString.FromStreamAsync(request.Body))));
        await _app.StartAsync();
        var settings = deployment.Settings;
        (settings["OTEL_EXPORTER_OTLP_ENDPOINT"], settings["OTEL_EXPORTER_OTLP_PROTOCOL"]) = (_address, "http/protobuf");
        (settings["OTEL_METRIC_EXPORT_INTERVAL"], settings["OTEL_BSP_SCHEDULE_DELAY"], settings["no_proxy"]) =
            ("3000", "1000", "127.0.0.1");
    }

    public ValueTask DisposeAsync() => _app?.DisposeAsync() ?? ValueTask.CompletedTask;

    private static IEnumerable<ByteString> Field(ByteString message, int number)
    {
        var input = message.CreateCodedInput();
        for (var tag = input.ReadTag(); tag != 0; tag = input.ReadTag())
        {
            if (WireFormat.GetTagFieldNumber(tag) == number)
            {
                yield return input.ReadBytes();
            }
            else
            {
                input.SkipLastField();
            }
        }
    }
}
