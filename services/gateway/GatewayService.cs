using Biomech.Contracts.Steps;
using Biomech.Gateway.Planning;
using Biomech.Hosting.Bus;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;

namespace Biomech.Gateway;

internal static class GatewayService
{
    /// <summary>The part of the gateway that a laptop run needs too.</summary>
    public static IServiceCollection AddPlanner(this IServiceCollection services)
    {
        services.AddOptions<PlannerOptions>().BindConfiguration("Planner").ValidateDataAnnotations();
        return services.AddSingleton<Planner>().AddSingleton<PlannerConsumer>().AddHostedService<PlannerTimer>().AddSingleton(new EventQueue(
            ServiceNames.QueueOf("planner"), (queue, provider) => queue.Consumer(provider.GetRequiredService<PlannerConsumer>)));
    }
}
