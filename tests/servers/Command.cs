using Biomech.Cli;
using Xunit;

namespace Biomech.Testing.Servers;

/// <summary>What a <c>biomech</c> command printed and returned.</summary>
public sealed record Command(int ExitCode, string Output, string Messages)
{
    /// <summary>Runs the command line in this process.</summary>
    public static async Task<Command> RunAsync(params string[] arguments)
    {
        using StringWriter output = new(), messages = new();
        var exitCode = await CommandLine.RunAsync(arguments, output, TextWriter.Synchronized(messages), CancellationToken.None);
        return new Command(exitCode, output.ToString(), messages.ToString());
    }

    /// <summary>Runs it, and fails the test with its messages unless it exits with 0.</summary>
    public static async Task<Command> SucceedAsync(params string[] arguments)
    {
        var command = await RunAsync(arguments);
        Assert.True(command.ExitCode == 0, $"biomech {string.Join(' ', arguments)} exited with {command.ExitCode}:\n{command.Messages}");
        return command;
    }
}
