using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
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
    public const string Broker = "broker";

    public static void MapHealth(this IEndpointRouteBuilder routes)
    {
        foreach (var tag in new[] { Live, Ready, Broker })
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

/// <summary>Fails only where a restart may help: a step that will not stop.</summary>
internal sealed class ConsumerHealth(StepRunner runner) : IHealthCheck
{
    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
        Task.FromResult(runner.IsStuck ? HealthCheckResult.Unhealthy("A step runs on past its time limit.") : HealthCheckResult.Healthy());
}
