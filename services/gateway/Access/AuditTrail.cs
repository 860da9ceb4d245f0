using System.Security.Cryptography;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Gateway.Access;

/// <summary>Who did what. An entry is written before the deed, so that no deed goes unrecorded.</summary>
internal sealed class AuditTrail(IStore store, TimeProvider time)
{
    public static MessageSet<AuditEntry> Entries { get; } = new("audit", entry => entry.Study);

    public Task AddAsync(string who, string action, string study, string subject, CancellationToken cancellation)
    {
        var now = time.GetUtcNow();
        var entry = new AuditEntry { At = now.ToTimestamp(), Who = who, Action = action, Study = study, Subject = subject };
        return Entries.InsertAsync(store, $"{now:yyyyMMddHHmmssfffffff}-{RandomNumberGenerator.GetHexString(8)}", entry, cancellation);
    }

    /// <summary>Oldest first; of one study, or of all for an empty name.</summary>
    public IAsyncEnumerable<AuditEntry> ListAsync(Caller caller, string study, CancellationToken cancellation)
    {
        caller.RequireAdmin();
        return Entries.ListAsync(store, study == "" ? null : study, cancellation);
    }
}
