using System.CommandLine;
using Biomech.AcquisitionAgent;
using Biomech.Cli.Commands;
using Biomech.Cli.Local;
using Biomech.Cli.Terminal;
using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Gateway.Access;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Cli.Remote;

/// <summary>Manages tokens through a gateway, or straight in the store, which is how the first admin's is made.</summary>
internal sealed class TokenCommand : ICommand
{
    // A hundred years.
    private const int MostDays = 36_500;

    public Command Create() => new("token", "Make, list and revoke the tokens of sites, analysts and admins.") { Make(), List(), Revoke() };

    private static GatewayCommand Make()
    {
        var name = new Argument<string>("NAME") { Description = "The person or machine, as the audit trail will name them." };
        var role = new Option<string>("--role") { Required = true }.AcceptOnlyFromAmong("site", "analyst", "admin");
        var site = new Option<string>("--site") { Description = "For the site role: whose data it uploads and reads." };
        var studies = new Option<string[]>("--study") { Description = "A study that it may reach. May be repeated.", HelpName = "NAME" };
        var days = new Option<int?>("--days") { Description = "How long it lasts. By default, until it is revoked." };
        CreateTokenRequest Request(ParseResult parsed) => new()
        {
            Holder = new Caller
            {
                Name = parsed.GetRequiredValue(name),
                Role = System.Enum.Parse<Role>(parsed.GetRequiredValue(role), ignoreCase: true),
                Site = parsed.GetValue(site) ?? "",
                Studies = { parsed.GetValue(studies) ?? [] },
            },
            ExpiresAt = parsed.GetValue(days) switch
            {
                null => null,
                > 0 and <= MostDays and var count => DateTimeOffset.UtcNow.AddDays(count).ToTimestamp(),
                _ => throw new BadInputException($"--days must be from 1 to {MostDays}."),
            },
        };
        return AtGatewayOrStore(
            new GatewayCommand("create", "Make a token, and print it this once.") { name, role, site, studies, days },
            async (gateway, parsed, token) => await gateway.Access.CreateTokenAsync(Request(parsed), cancellationToken: token),
            (tokens, parsed, token) => tokens.CreateAsync(Tokens.StoreOwner, Request(parsed), token),
            (made, parsed) => parsed.Output.WriteLine(made.Token));
    }

    private static GatewayCommand List() => AtGatewayOrStore<IEnumerable<AccessToken>>(
        new GatewayCommand("list", "List the tokens, without their secrets."),
        async (gateway, _, token) => (await gateway.Access.ListTokensAsync(new ListTokensRequest(), cancellationToken: token)).Tokens,
        async (tokens, _, token) => await tokens.ListAsync(Tokens.StoreOwner, token),
        (tokens, parsed) => Printing.Table(
            parsed.Output,
            ["id", "name", "role", "site", "studies", "made", "expires", "revoked"],
            from token in tokens
            select new object?[]
            {
                token.Id, token.Holder.Name, SettingNames.Of(token.Holder.Role), token.Holder.Site, string.Join(", ", token.Holder.Studies),
                Printing.When(token.CreatedAt), Printing.When(token.ExpiresAt), Printing.When(token.RevokedAt),
            }));

    private static GatewayCommand Revoke()
    {
        var id = new Argument<string>("ID") { Description = "As 'biomech token list' shows it." };
        return AtGatewayOrStore(
            new GatewayCommand("revoke", "End a token's access at once.") { id },
            async (gateway, parsed, token) =>
                await gateway.Access.RevokeTokenAsync(new() { Id = parsed.GetRequiredValue(id) }, cancellationToken: token),
            (tokens, parsed, token) => tokens.RevokeAsync(Tokens.StoreOwner, parsed.GetRequiredValue(id), token),
            (_, parsed) => parsed.Messages.WriteLine("The token is revoked."));
    }

    private static GatewayCommand AtGatewayOrStore<T>(
        GatewayCommand command,
        Func<GatewayConnection, ParseResult, CancellationToken, Task<T>> remotely,
        Func<Tokens, ParseResult, CancellationToken, Task<T>> directly,
        Action<T, ParseResult> print)
    {
        var folder = new StoreOption();
        command.Add(folder);
        command.SetAction(async (parsed, cancellation) =>
        {
            if (parsed.GetValue(folder) is not null || (StoreOption.IsConfigured && !command.NamesGateway(parsed)))
            {
                using var store = StoreOption.Open(parsed.GetValue(folder));
                var tokens = StoreTokens.In(store);
                print(await directly(tokens, parsed, cancellation), parsed);
            }
            else
            {
                using var gateway = command.Settings(parsed).Connect();
                print(await remotely(gateway, parsed, cancellation), parsed);
            }
        });
        return command;
    }
}
