using Biomech.Contracts.V1;
using Biomech.Gateway.Access;
using Biomech.Hosting.Storage;

namespace Biomech.Cli.Local;

/// <summary>Tokens as managed by whoever can open the store itself, with no gateway in between.</summary>
internal static class StoreTokens
{
    public static Tokens In(IStore store) => new(store, new AuditTrail(store, TimeProvider.System), TimeProvider.System);

    /// <summary>Returns the token with its secret.</summary>
    public static async Task<string> CreateAsync(IStore store, Caller holder, CancellationToken cancellation)
    {
        var request = new CreateTokenRequest { Holder = holder };
        var created = await In(store).CreateAsync(Tokens.StoreOwner, request, cancellation);
        return created.Token;
    }
}
