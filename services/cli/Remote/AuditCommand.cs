using System.CommandLine;
using Biomech.Cli.Commands;
using Biomech.Cli.Terminal;
using Biomech.Contracts.V1;
using Grpc.Core;

namespace Biomech.Cli.Remote;

internal sealed class AuditCommand : ICommand
{
    public Command Create()
    {
        var study = new Option<string>("--study") { Description = "Only what concerns this study.", HelpName = "NAME" };
        return new GatewayCommand("audit", "List who uploaded, edited, reprocessed or downloaded what.") { study }
            .Does(async (gateway, parsed, cancellation) =>
            {
                using var call = gateway.Access.ListAudit(
                    new ListAuditRequest { Study = parsed.GetValue(study) ?? "" }, cancellationToken: cancellation);
                var entries = await call.ResponseStream.ReadAllAsync(cancellation).Select(found => found.Entry).ToListAsync(cancellation);
                Printing.Table(
                    parsed.Output,
                    ["when", "who", "did", "study", "what"],
                    entries.Select(
                        entry => new object?[] { Printing.When(entry.At), entry.Who, entry.Action, entry.Study, entry.Subject }));
                return ExitCodes.Done;
            });
    }
}
