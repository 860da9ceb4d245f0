using Biomech.Hosting.Storage;

namespace Biomech.Hosting.Sweeping;

/// <summary>Lasts from the first chunk that is written or relied on until the document that refers to it is stored.</summary>
public sealed class StoreWork : IDisposable
{
    private readonly WriterPresence _presence;

    internal StoreWork(WriterPresence presence, string epoch)
    {
        _presence = presence;
        Epoch = epoch;
    }

    /// <summary>The last sweep's that the process knew of when this began.</summary>
    internal string Epoch { get; }

    internal bool WasOverlooked { get; set; }

    /// <summary>Call it before the document is written.</summary>
    /// <exception cref="StoreUnavailableException">A sweep gave up waiting for this work, so it must be done again.</exception>
    public async Task ConfirmAsync(CancellationToken cancellation)
    {
        await _presence.RefreshIfLapsedAsync(cancellation);
        if (WasOverlooked)
        {
            throw new StoreUnavailableException("The store was swept while this process could not reach it.", new TimeoutException());
        }
    }

    public void Dispose() => _presence.End(this);
}
