using System.CommandLine;

namespace Biomech.Cli.Commands;

/// <summary>
/// One command of <c>biomech</c>; every class that implements this is found at start-up. A command writes to the streams of its
/// invocation, and throws <see cref="Contracts.BadInputException"/> for unusable input.
/// </summary>
internal interface ICommand
{
    Command Create();
}

internal static class CommandStreams
{
    extension(ParseResult parsed)
    {
        /// <summary>Standard output, for the result.</summary>
        public TextWriter Output => parsed.InvocationConfiguration.Output;

        /// <summary>Standard error, for progress and warnings.</summary>
        public TextWriter Messages => parsed.InvocationConfiguration.Error;
    }
}
