using Biomech.Contracts.Steps;
using Biomech.Gateway.Access;
using Biomech.Gateway.Api;
using Biomech.Gateway.Maintenance;
using Biomech.Gateway.Planning;
using Biomech.Gateway.Runs;
using Biomech.Gateway.Studies;
using Biomech.Gateway.Uploads;
using Biomech.Gateway.WebConsole;
using Biomech.Hosting;
using Biomech.Hosting.Bus;
using MassTransit;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace Biomech.Gateway;

internal static class GatewayService
{
    public const string DefaultWebUrl = "http://127.0.0.1:5080";
    public const string DefaultGrpcUrl = "http://127.0.0.1:5081";

    /// <summary>The part of the gateway that a laptop run needs too.</summary>
    public static IServiceCollection AddPlanner(this IServiceCollection services)
    {
        services.AddOptions<PlannerOptions>().BindConfiguration("Planner").ValidateDataAnnotations();
        Chore.Add(services, provider => (provider.GetRequiredService<Planner>().RecheckAsync, PlannerOptionsOf(provider).RecheckSeconds));
        Chore.Add(services, provider => (provider.GetRequiredService<Planner>().SaveProgressAsync, 0.25));
        return services.AddSingleton<Planner>().AddSingleton<PlannerConsumer>().AddSingleton(new EventQueue(
            ServiceNames.QueueOf("planner"), (queue, provider) => queue.Consumer(provider.GetRequiredService<PlannerConsumer>)));
    }

    public static WebApplication BuildGateway(this WebApplicationBuilder builder)
    {
        // Without TLS a port cannot offer both versions of HTTP.
        builder.Configuration.AddDefaults(new()
        {
            ["Kestrel:Endpoints:Web:Url"] = DefaultWebUrl,
            ["Kestrel:Endpoints:Grpc:Url"] = DefaultGrpcUrl,
            ["Kestrel:Endpoints:Grpc:Protocols"] = "Http2",
            ["Logging:LogLevel:Microsoft.AspNetCore.Server.Kestrel"] = "Error",
            ["Logging:LogLevel:Microsoft.AspNetCore.DataProtection"] = "Error",
            ["Logging:LogLevel:Microsoft.Extensions.Diagnostics.HealthChecks"] = "Error",
            [$"Logging:LogLevel:{typeof(CredentialHandler).FullName}"] = "Warning",
        });

        // First, so that nothing else starts while the store is being pruned.
        builder.Services.AddHostedService<GatewayLease>();
        builder.Services.AddInfrastructure(builder.Configuration).AddPlanner().AddScheduler().AddAccess().AddApi().AddWebConsole();

        var app = builder.Build();
        app.UseMiddleware<RefusalMiddleware>().UseConsoleHeaders().UseAuthentication().UseAuthorization();
        app.MapHealth();
        app.MapGrpcHealthChecksService().AllowAnonymous();
        app.MapGrpcReflectionService();
        app.MapGrpcService<AccessApi>();
        app.MapGrpcService<UploadApi>();
        app.MapGrpcService<StudyApi>();
        app.MapGrpcService<RunApi>();
        app.MapRunFiles();
        app.MapWebConsole();
        return app;
    }

    private static PlannerOptions PlannerOptionsOf(IServiceProvider provider) =>
        provider.GetRequiredService<IOptions<PlannerOptions>>().Value;

    private static IServiceCollection AddScheduler(this IServiceCollection services)
    {
        Chore.Add(services, provider => (
            provider.GetRequiredService<RunScheduler>().FollowBurstsAsync,
            Math.Clamp(PlannerOptionsOf(provider).QuietSeconds / 4, 0.1, 5)));
        return services.AddSingleton<RunScheduler>().AddSingleton<ReprocessConsumer>().AddSingleton(new EventQueue(
            ServiceNames.QueueOf("reprocess"),
            (queue, provider) =>
            {
                // A later request builds on an earlier one's settings.
                queue.ConcurrentMessageLimit = 1;
                queue.Consumer(provider.GetRequiredService<ReprocessConsumer>);
            }));
    }

    private static IServiceCollection AddAccess(this IServiceCollection services)
    {
        services.AddOptions<OidcOptions>().BindConfiguration("Oidc");
        services.AddAuthentication(CredentialHandler.Name)
            .AddScheme<AuthenticationSchemeOptions, CredentialHandler>(CredentialHandler.Name, null);
        services.AddAuthorizationBuilder().SetFallbackPolicy(new AuthorizationPolicyBuilder().RequireAuthenticatedUser().Build());
        return services.AddSingleton<AuditTrail>().AddSingleton<Tokens>().AddSingleton<OidcTokens>();
    }

    private static IServiceCollection AddApi(this IServiceCollection services)
    {
        services.AddOptions<GatewayOptions>().BindConfiguration("Gateway").ValidateDataAnnotations().ValidateOnStart();
        services.AddGrpc(grpc => grpc.Interceptors.Add<RefusalInterceptor>()).AddJsonTranscoding();
        services.AddGrpcReflection();
        services.AddGrpcHealthChecks(health => health.Services.Map("", check => check.Tags.Contains(Health.Ready)));
        Chore.Add(services, provider => (token => Task.Run(provider.GetRequiredService<UploadDesk>().RemoveExpired, token), 3600));
        return services.AddSingleton<UploadDesk>().AddSingleton<StudyDesk>().AddSingleton<RunDesk>().AddSingleton<ReprocessDesk>();
    }
}
