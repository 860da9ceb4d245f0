using System.CommandLine;
using Biomech.Cli.Local;
using Biomech.Gateway.Maintenance;

namespace Biomech.Cli.Commands;

internal sealed class VerifyCommand : ICommand
{
    public Command Create()
    {
        var folder = new StoreOption();
        var command = new Command("verify", "Check every checksum in a store, and that nothing it refers to is missing.") { folder };
        command.SetAction(async (parsed, cancellation) =>
        {
            using var store = StoreOption.Open(parsed.GetValue(folder));
            var (chunks, bytes, problems) = await Verification.RunAsync(store, cancellation);
            problems.ForEach(parsed.Messages.WriteLine);
            parsed.Output.WriteLine($"{chunks} chunks, {bytes / 1e6:0.0} MB, {problems.Count} problem(s).");
            return problems.Count == 0 ? ExitCodes.Done : ExitCodes.Failed;
        });
        return command;
    }
}
