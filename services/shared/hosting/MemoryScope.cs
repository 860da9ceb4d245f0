namespace Biomech.Hosting;

/// <summary>
/// Hands memory back to the system after work that used much of it. Left alone, the collector would pile the next work's memory on top.
/// </summary>
public sealed class MemoryScope
{
    // Our own choice: about what an idle process holds. Less is not worth stopping every thread for.
    private const long LargeWorkBytes = 100_000_000;

    private readonly long _allocatedBefore = GC.GetTotalAllocatedBytes();

    public void ReleaseIfLarge()
    {
        if (GC.GetTotalAllocatedBytes() - _allocatedBefore > LargeWorkBytes)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }
}
