using System.CommandLine;
using Biomech.AcquisitionAgent;
using Biomech.Cli.Commands;
using Biomech.Cli.Local;
using Biomech.Contracts;
using Biomech.Contracts.Steps;
using Biomech.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Biomech.Cli.Remote;

internal sealed class AgentCommand : ICommand
{
    public Command Create()
    {
        var folder = new Argument<string>("FOLDER") { Description = "Holds a study.yaml, or a folder with one for each study." };
        var command = new GatewayCommand("agent", "Watch a site's folder, and upload each recording once it is complete.") { folder };
        command.SetAction(async (parsed, cancellation) =>
        {
            var given = command.Settings(parsed);
            var path = parsed.GetRequiredValue(folder);
            var builder = ServiceHost.CreateBuilder([], ServiceNames.AcquisitionAgent);
            builder.Services.AddSingleton<IHostLifetime, CommandLifetime>().PostConfigure<AgentOptions>(options =>
            {
                if (!Directory.Exists(path))
                {
                    throw new BadInputException($"{path}: there is no such folder.");
                }

                options.Folder = path;
                options.Gateway = given.Gateway;
                options.AllowPlaintext = given.AllowPlaintext;
                options.Token = GatewayConnection.TokenFrom(given.Token, given.TokenFile);
            });
            await builder.BuildAgent().RunAsync(cancellation);
        });
        return command;
    }
}
