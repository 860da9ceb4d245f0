using System.Security.Authentication;
using System.Security.Cryptography;
using System.Text;
using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Gateway.Access;

/// <summary>Our own tokens, <c>biomech_ID_SECRET</c>. The secret has 256 random bits, so a plain hash is enough to store.</summary>
internal sealed class Tokens(IStore store, AuditTrail audit, TimeProvider time)
{
    public const string Prefix = "biomech_";
    private const int IdHexDigits = 12;
    private const int SecretHexDigits = 64;

    public static MessageSet<AccessToken> Stored { get; } = new("tokens", _ => "");

    /// <summary>Whoever can open the store itself, which is how the first admin gets a token.</summary>
    public static Caller StoreOwner => new() { Name = $"{Environment.UserName} at the store", Role = Role.Admin };

    public async Task<CreateTokenResponse> CreateAsync(Caller caller, CreateTokenRequest request, CancellationToken cancellation)
    {
        caller.RequireAdmin();
        var holder = request.Holder ?? new Caller();
        if (holder.Fault is { } fault)
        {
            throw new BadInputException($"The token cannot be made: {fault}.");
        }

        var id = RandomNumberGenerator.GetHexString(IdHexDigits, lowercase: true);
        var secret = RandomNumberGenerator.GetHexString(SecretHexDigits, lowercase: true);
        var token = new AccessToken
        {
            Id = id,
            Holder = holder,
            SecretSha256 = Hash(secret),
            CreatedAt = time.GetUtcNow().ToTimestamp(),
            ExpiresAt = request.ExpiresAt,
        };
        await audit.AddAsync(caller.Name, "create-token", study: "", $"{id} for {holder.Name}", cancellation);
        if (await Stored.InsertAsync(store, id, token, cancellation))
        {
            return new CreateTokenResponse { Id = id, Token = $"{Prefix}{id}_{secret}" };
        }

        // The random id was taken.
        return await CreateAsync(caller, request, cancellation);
    }

    public async Task<List<AccessToken>> ListAsync(Caller caller, CancellationToken cancellation)
    {
        caller.RequireAdmin();
        var tokens = await Stored.ListAsync(store, group: null, cancellation).OrderBy(token => token.CreatedAt).ToListAsync(cancellation);
        tokens.ForEach(token => token.SecretSha256 = "");
        return tokens;
    }

    public async Task<RevokeTokenResponse> RevokeAsync(Caller caller, string id, CancellationToken cancellation)
    {
        caller.RequireAdmin();

        // Someone may paste the whole token, which must not reach a message or the audit trail.
        if (id.Split('_') is [_, var idInToken, _])
        {
            id = idInToken;
        }

        var token = await Stored.FindAsync(store, id, cancellation) ?? throw Refusal.NotFound("token", id);
        token.RevokedAt ??= time.GetUtcNow().ToTimestamp();
        await audit.AddAsync(caller.Name, "revoke-token", study: "", id, cancellation);
        await Stored.UpdateAsync(store, id, _ => token, cancellation);
        return new RevokeTokenResponse();
    }

    /// <exception cref="AuthenticationException">With what its holder should do.</exception>
    public async Task<Caller> IdentifyAsync(string text, CancellationToken cancellation)
    {
        if (text.Split('_') is not [_, var id, var secret] || await Stored.FindAsync(store, id, cancellation) is not { } token
            || !CryptographicOperations.FixedTimeEquals(Encoding.ASCII.GetBytes(Hash(secret)), Encoding.ASCII.GetBytes(token.SecretSha256)))
        {
            throw new AuthenticationException("The token is not known here; check that it was copied whole.");
        }

        if (token.RevokedAt is not null)
        {
            throw new AuthenticationException("The token has been revoked; ask an admin for a new one.");
        }

        if (token.ExpiresAt is { } expiry && expiry < time.GetUtcNow().ToTimestamp())
        {
            throw new AuthenticationException("The token has expired; ask an admin for a new one.");
        }

        return token.Holder;
    }

    private static string Hash(string secret) => CanonicalForm.Sha256(Encoding.UTF8.GetBytes(secret));
}
