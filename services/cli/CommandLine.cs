using System.CommandLine;
using System.CommandLine.Invocation;
using Biomech.AcquisitionAgent;
using Biomech.Cli.Commands;
using Biomech.Cli.Terminal;
using Biomech.Contracts;
using Biomech.Hosting.Storage;
using Grpc.Core;
using Microsoft.Extensions.Options;

namespace Biomech.Cli;

internal static class ExitCodes
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int UnusableInput = 2;
    public const int Interrupted = 130;
}

internal static class CommandLine
{
    public static RootCommand Build()
    {
        var root = new RootCommand(
            "Joint angles, EMG, deep-muscle sources, synergies, statistics and reports from IMU and EMG recordings.");
        var commands = typeof(CommandLine).Assembly.GetTypes()
            .Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(ICommand)))
            .Select(type => (Activator.CreateInstance(type) as ICommand)?.Create());
        foreach (var command in commands.OfType<Command>().OrderBy(command => command.Name, StringComparer.Ordinal))
        {
            root.Subcommands.Add(command);
        }

        return root;
    }

    public static async Task<int> RunAsync(string[] args, TextWriter output, TextWriter errors, CancellationToken cancellation)
    {
        // Users' ids and paths may start with @, which must not name a file of arguments.
        var parsed = Build().Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is ParseErrorAction)
        {
            errors.WriteLine($"error: {parsed.Errors[0].Message} Add --help to see the options.");
            return ExitCodes.UnusableInput;
        }

        try
        {
            var streams = new InvocationConfiguration
            {
                Output = output,
                Error = errors,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TimeSpan.FromSeconds(30),
            };
            return await parsed.InvokeAsync(streams, cancellation);
        }
        catch (OperationCanceledException)
        {
            errors.WriteLine("Interrupted. What was finished is kept.");
            return ExitCodes.Interrupted;
        }
        catch (RpcException error)
        {
            errors.WriteLine(Printing.Plain($"error: {GatewayConnection.Explain(error)}"));
            return GatewayConnection.IsTransient(error) ? ExitCodes.Failed : ExitCodes.UnusableInput;
        }
        catch (Exception error) when (error is BadInputException or OptionsValidationException or StoreUnavailableException
            or IOException or UnauthorizedAccessException or InvalidDataException)
        {
            errors.WriteLine(Printing.Plain($"error: {error.Message}"));
            return error is BadInputException or OptionsValidationException ? ExitCodes.UnusableInput : ExitCodes.Failed;
        }
    }
}
