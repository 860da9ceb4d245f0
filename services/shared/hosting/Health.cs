using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using MassTransit;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Biomech.Hosting;

public static class Health
{
    public const string Live = "live";
    public const string Ready = "ready";

    public static void MapHealth(this IEndpointRouteBuilder routes)
    {
        foreach (var tag in new[] { Live, Ready })
        {
            var options = new HealthCheckOptions { Predicate = check => check.Tags.Contains(tag) };

            // MassTransit calls a consumer that has lost its queue degraded.
            options.ResultStatusCodes[HealthStatus.Degraded] = StatusCodes.Status503ServiceUnavailable;
            routes.MapHealthChecks($"/health/{tag}", options).AllowAnonymous();
        }
    }
}

internal sealed class StoreHealth(IStore store) : IHealthCheck
{
    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        await Stored.Studies.FindAsync(store, "", cancellationToken);
        return HealthCheckResult.Healthy();
    }
}

/// <summary>Fails only where a restart may help: a step that will not stop, or consumers that have long failed to connect.</summary>
internal sealed class ConsumerHealth(IBusControl bus, StepRunner runner, TimeProvider time) : IHealthCheck
{
    private static readonly TimeSpan LongestDisconnection = TimeSpan.FromMinutes(10);

    private long _lastConsuming = time.GetTimestamp();

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        if (bus.CheckHealth().Status == BusHealthStatus.Healthy)
        {
            _lastConsuming = time.GetTimestamp();
        }

        if (runner.IsStuck)
        {
            return Task.FromResult(HealthCheckResult.Unhealthy("A step runs on past its time limit."));
        }

        if (time.GetElapsedTime(_lastConsuming) > LongestDisconnection)
        {
            return Task.FromResult(HealthCheckResult.Unhealthy("The consumers cannot reach their queues."));
        }

        return Task.FromResult(HealthCheckResult.Healthy());
    }
}
