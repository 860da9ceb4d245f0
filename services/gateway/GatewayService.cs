using Biomech.Contracts.Steps;
using Biomech.Gateway.Access;
using Biomech.Gateway.Api;
using Biomech.Gateway.Events;
using Biomech.Gateway.Operations;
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
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;

namespace Biomech.Gateway;

internal static class GatewayService
{
    public const string DefaultWebUrl = "http://127.0.0.1:5080";
    public const string DefaultGrpcUrl = "http://127.0.0.1:5081";

    private const double LeadRetrySeconds = 1;
    private const double UploadExpiryCheckSeconds = 3600;

    /// <summary>For a laptop run, which has its store to itself and so plans without a lease.</summary>
    public static IServiceCollection AddSolePlanner(this IServiceCollection services)
    {
        services.AddPeriodicJob<Planner>(planner => planner.RecheckAsync, options => options.RecheckSeconds);
        services.AddPeriodicJob<Planner>(planner => planner.SaveProgressAsync, _ => Planner.ProgressSaveSeconds);
        return services.AddPlanner().AddSingleton<PlannerConsumer>().AddSingleton(new EventEndpoint(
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

        builder.Services.AddInfrastructure(builder.Configuration).AddPlanner().AddScheduler()
            .AddAccess(builder.Configuration).AddApi().AddWebConsole();

        var app = builder.Build();
        app.UseMiddleware<RefusalMiddleware>().UseConsoleHeaders().UseAuthentication().UseAuthorization().UseMiddleware<UnknownFields>();
        app.MapHealth();
        app.MapGrpcHealthChecksService().AllowAnonymous();
        app.MapGrpcReflectionService();
        app.MapGrpcService<AccessApi>();
        app.MapGrpcService<UploadApi>();
        app.MapGrpcService<StudyApi>();
        app.MapGrpcService<RunApi>();
        app.MapGrpcService<OperationsApi>();
        app.MapOpenApiDocument();
        app.MapRunFiles();
        app.MapWebConsole();
        return app;
    }

    private static void AddPeriodicJob<TOwner>(
        this IServiceCollection services, Func<TOwner, Func<CancellationToken, Task>> workOf, Func<PlannerOptions, double> everySeconds)
        where TOwner : notnull =>
        services.AddSingleton<IHostedService>(provider =>
        {
            var work = workOf(provider.GetRequiredService<TOwner>());
            var options = provider.GetRequiredService<IOptions<PlannerOptions>>().Value;
            return ActivatorUtilities.CreateInstance<PeriodicJob>(provider, work, everySeconds(options));
        });

    private static IServiceCollection AddPlanner(this IServiceCollection services)
    {
        services.AddOptions<PlannerOptions>().BindConfiguration("Planner").ValidateDataAnnotations();
        return services.AddSingleton<Planner>().AddSingleton<Repeater>();
    }

    private static IServiceCollection AddScheduler(this IServiceCollection services)
    {
        services.AddSingleton<PlanningLead>().AddSingleton<Outbox>();
        services.AddPeriodicJob<PlanningLead>(lead => lead.ServeATermAsync, _ => LeadRetrySeconds);
        return services.AddSingleton<RunScheduler>().AddSingleton<ReprocessConsumer>().AddSingleton(new EventEndpoint(
            ServiceNames.QueueOf("reprocess"),
            (queue, provider) =>
            {
                // A later request builds on an earlier one's settings.
                queue.ConcurrentMessageLimit = 1;
                queue.Consumer(provider.GetRequiredService<ReprocessConsumer>);
            }));
    }

    private static IServiceCollection AddAccess(this IServiceCollection services, ConfigurationManager configuration)
    {
        services.AddOptions<OidcOptions>().BindConfiguration("Oidc");
        services.AddAuthentication(CredentialHandler.Name)
            .AddScheme<AuthenticationSchemeOptions, CredentialHandler>(CredentialHandler.Name, null)
            .AddProviderSignIn(configuration.GetSection("Oidc").Get<OidcOptions>() ?? new());
        services.AddAuthorizationBuilder().SetFallbackPolicy(new AuthorizationPolicyBuilder().RequireAuthenticatedUser().Build());
        return services.AddSingleton<AuditTrail>().AddSingleton<Tokens>().AddSingleton<OidcTokens>();
    }

    private static IServiceCollection AddApi(this IServiceCollection services)
    {
        services.AddOptions<GatewayOptions>().BindConfiguration("Gateway").ValidateDataAnnotations().ValidateOnStart();
        services.AddGrpc(grpc => grpc.Interceptors.Add<RefusalInterceptor>()).AddJsonTranscoding();
        services.AddOpenApiDocument().AddGrpcReflection();
        services.AddGrpcHealthChecks(health => health.Services.Map("", check => check.Tags.Contains(Health.Ready)));
        services.AddPeriodicJob<UploadManager>(uploads => token => Task.Run(uploads.RemoveExpired, token), _ => UploadExpiryCheckSeconds);
        services.AddPeriodicJob<OperationsMetrics>(metrics => metrics.MeasureAsync, _ => OperationsMetrics.EverySeconds);
        return services.AddSingleton<UploadManager>().AddSingleton<StudyManager>().AddSingleton<CorrectionManager>()
            .AddSingleton<DefinitionManager>().AddSingleton<Verdicts>().AddSingleton<OperationsManager>().AddSingleton<OperationsMetrics>()
            .AddSingleton<RunManager>().AddSingleton<ReprocessManager>();
    }
}
