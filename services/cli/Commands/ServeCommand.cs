using System.CommandLine;
using Biomech.Cli.Local;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Gateway;
using Biomech.Gateway.Access;
using Biomech.Hosting;
using Biomech.Hosting.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Biomech.Cli.Commands;

internal sealed class ServeCommand : ICommand
{
    public Command Create()
    {
        var path = new Option<string>("--out")
        {
            Description = "Holds the store. The results folder of 'biomech run' will do.",
            HelpName = "DIR",
            DefaultValueFactory = _ => "biomech-data",
        };
        var web = new Option<string>("--web")
        {
            Description = $"Where the console and the JSON API listen [{GatewayService.DefaultWebUrl}].",
            HelpName = "URL",
        };
        var grpc =
            new Option<string>("--grpc") { Description = $"Where gRPC listens [{GatewayService.DefaultGrpcUrl}].", HelpName = "URL" };
        var command = new Command("serve", "Run the gateway, its console and every service in this process.") { path, web, grpc };
        command.SetAction(async (parsed, cancellation) =>
        {
            using var folder = new OutputFolder(parsed.GetRequiredValue(path));
            (string Key, string? Url)[] endpoints = [("Web", parsed.GetValue(web)), ("Grpc", parsed.GetValue(grpc))];
            var settings = endpoints.Where(given => given.Url is not null)
                .Select(given => $"--Kestrel:Endpoints:{given.Key}:Url={given.Url}");
            await using var app = Build(folder, [.. settings]);
            await app.StartAsync(cancellation);
            parsed.Output.WriteLine($"Console: {app.Configuration["Kestrel:Endpoints:Web:Url"]}");
            parsed.Output.WriteLine($"gRPC:    {app.Configuration["Kestrel:Endpoints:Grpc:Url"]}");
            var store = app.Services.GetRequiredService<IStore>();
            if (await Tokens.Stored.ListAsync(store, group: null, cancellation).AnyAsync(cancellation))
            {
                parsed.Messages.WriteLine($"For a new token: biomech token create NAME --role admin --store {parsed.GetValue(path)}");
            }
            else
            {
                var admin = new Caller { Name = Environment.UserName, Role = Role.Admin };
                var token = await StoreTokens.CreateAsync(store, admin, cancellation);
                parsed.Output.WriteLine($"Your admin token, shown this once: {token}");
            }

            await app.WaitForShutdownAsync(cancellation);
        });
        return command;
    }

    /// <param name="settings">Configuration, as <c>--Key=value</c>.</param>
    public static WebApplication Build(OutputFolder folder, string[] settings)
    {
        var builder = ServiceHost.CreateBuilder(["--Logging:Console:LogToStandardErrorThreshold=Trace", .. settings], ServiceNames.Gateway);
        builder.Configuration.AddDefaults(new()
        {
            ["Store:Path"] = folder.StorePath,
            ["Gateway:WorkFolder"] = folder.GatewayPath,
            ["Logging:LogLevel:Default"] = "Warning",
            ["Planner:QuietSeconds"] = "2",
            ["Worker:DrainSeconds"] = "2",
        });
        builder.Services.AddSingleton<IHostLifetime, CommandLifetime>().AddAllWorkers();
        builder.Services.AddHostedService(services => ActivatorUtilities.CreateInstance<ResultsFollower>(services, folder));
        return builder.BuildGateway();
    }
}
