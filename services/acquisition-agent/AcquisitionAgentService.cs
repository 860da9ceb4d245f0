using Biomech.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;

namespace Biomech.AcquisitionAgent;

internal static class AcquisitionAgentService
{
    /// <summary>The agent runs at a site, and knows neither the bus nor the store.</summary>
    public static WebApplication BuildAgent(this WebApplicationBuilder builder)
    {
        var services = builder.Services;
        services.AddOptions<AgentOptions>().BindConfiguration("Agent").ValidateDataAnnotations().ValidateOnStart();
        services.TryAddSingleton(TimeProvider.System);
        services.AddSingleton(provider => provider.GetRequiredService<IOptions<AgentOptions>>().Value.Connect());
        services.AddSingleton<FolderWatcher>().AddHostedService(provider => provider.GetRequiredService<FolderWatcher>());
        services.AddHealthChecks().AddCheck<FolderWatcher>("uploads", tags: [Health.Ready]);
        var app = builder.Build();
        app.MapHealth();
        return app;
    }
}
