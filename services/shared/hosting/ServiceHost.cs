using System.Diagnostics;
using Biomech.Contracts;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Configuration.Memory;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using MongoDB.Driver;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Biomech.Hosting;

/// <summary>What every service's own process has: configuration, logs, telemetry, health routes and an orderly stop.</summary>
public static class ServiceHost
{
    // After the steps have drained, for the bus and the web server to stop.
    private const double ShutdownMarginSeconds = 10;

    /// <summary>Runs a service that takes steps from its queue.</summary>
    public static Task RunAsync(string[] args, string service, Action<IServiceCollection> register) => RunAsync(() =>
    {
        var builder = CreateBuilder(args, service);
        register(builder.Services.AddInfrastructure(builder.Configuration));
        var app = builder.Build();
        app.MapHealth();
        return app;
    });

    /// <summary>Runs until told to stop. Unusable configuration gives one line and exit code 2.</summary>
    public static async Task RunAsync(Func<WebApplication> build)
    {
        try
        {
            await build().RunAsync();
        }
        catch (Exception error) when (error is BadInputException or OptionsValidationException or StoreUnavailableException)
        {
            await Console.Error.WriteLineAsync($"error: {error.Message}");
            Environment.ExitCode = error is StoreUnavailableException ? 1 : 2;
        }
    }

    public static WebApplicationBuilder CreateBuilder(string[] args, string service)
    {
        // Otherwise the host would watch every file under the working folder for changed settings.
        var builder = WebApplication.CreateSlimBuilder(["--hostBuilder:reloadConfigOnChange=false", .. args]);
        builder.WebHost.UseKestrelHttpsConfiguration();
        builder.Configuration.AddDefaults(new()
        {
            ["Logging:LogLevel:Microsoft.AspNetCore"] = "Warning",
            ["Logging:LogLevel:Grpc"] = "Warning",
            ["Logging:Console:FormatterOptions:TimestampFormat"] = "O",
        });

        // The slim builder insists on plain text, whatever the configuration says.
        var format = builder.Configuration["Logging:Console:FormatterName"] ?? (Console.IsOutputRedirected ? "json" : "simple");
        builder.Logging.AddConsole(console => console.FormatterName = format);
        if (builder.Configuration["urls"] is null && builder.Configuration["http_ports"] is null)
        {
            builder.WebHost.UseUrls("http://127.0.0.1:0");
        }

        builder.Services.AddHealthChecks();
        builder.Services.AddOptions<HostOptions>().Configure<IOptions<WorkerOptions>, IEnumerable<IStep>>((host, worker, steps) =>
        {
            var drainSeconds = steps.Any() ? worker.Value.DrainSeconds : 0;
            host.ShutdownTimeout = TimeSpan.FromSeconds(drainSeconds + ShutdownMarginSeconds);
        });
        if (!string.IsNullOrEmpty(builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]))
        {
            AddTelemetry(builder, service);
        }

        return builder;
    }

    /// <summary>Adds values that every other source of configuration wins over.</summary>
    public static void AddDefaults(this IConfigurationBuilder configuration, Dictionary<string, string?> values) =>
        configuration.Sources.Insert(0, new MemoryConfigurationSource { InitialData = values });

    private static void AddTelemetry(WebApplicationBuilder builder, string service) => builder.Services.AddOpenTelemetry()
        .ConfigureResource(resource => resource.AddService($"biomech-{service}"))
        .WithTracing(traces => traces
            .AddSource(Telemetry.Name, "MassTransit", MongoTelemetry.ActivitySourceName)
            .AddProcessor(new PollingFilter())
            .AddAspNetCoreInstrumentation(
                web => web.Filter = request => !request.Request.Path.StartsWithSegments("/health", StringComparison.Ordinal)))
        .WithMetrics(metrics => metrics.AddMeter(Telemetry.Name, "System.Runtime").AddAspNetCoreInstrumentation())
        .WithLogging(configureBuilder: null, logs => logs.IncludeFormattedMessage = true)
        .UseOtlpExporter();

    /// <summary>Leaves out the store's spans that belong to no request or step, of which the timers make several a second.</summary>
    private sealed class PollingFilter : BaseProcessor<Activity>
    {
        public override void OnStart(Activity data)
        {
            if (data.Source.Name == MongoTelemetry.ActivitySourceName && data.Parent?.Recorded != true)
            {
                data.ActivityTraceFlags &= ~ActivityTraceFlags.Recorded;
            }
        }
    }
}
