using System.Numerics.Tensors;

namespace Biomech.SourceSeparation.Kernels;

/// <summary>One thread's part in a sweep, with scratch memory of its own.</summary>
internal interface IBlockWorker : IDisposable
{
    void Add(int block);

    /// <summary>Writes the sums over the blocks added since the last call.</summary>
    void Collect(Span<double> totals);
}

/// <summary>
/// A repeatable pass over all blocks on several threads. The blocks are cut into slabs by their number alone, and the slabs' sums
/// are added in order, so the totals are the same to the last bit on any number of threads.
/// </summary>
internal sealed class Sweep : IDisposable
{
    // Slabs long enough that collecting their sums costs little, and many enough to keep the threads evenly loaded.
    private const int BlocksPerSlab = 16;
    private const int MostSlabs = 64;

    private readonly int _blockCount;
    private readonly Machine _machine;
    private readonly double[][] _slabTotals;
    private readonly IBlockWorker[] _workers;

    public Sweep(int blockCount, int totalCount, Machine machine, Func<IBlockWorker> createWorker)
    {
        _blockCount = blockCount;
        _machine = machine;
        var slabs = Math.Clamp((blockCount + BlocksPerSlab - 1) / BlocksPerSlab, 1, MostSlabs);
        _slabTotals = [.. Enumerable.Range(0, slabs).Select(_ => new double[totalCount])];
        _workers = [.. Enumerable.Range(0, Math.Min(machine.Threads, slabs)).Select(_ => createWorker())];
    }

    /// <summary>The totals, which hold until the next run.</summary>
    public double[] Run()
    {
        var claimed = -1;
        int ClaimSlab() => Interlocked.Increment(ref claimed);
        Parallel.For(0, _workers.Length, _machine.Parallelism, thread =>
        {
            for (var slab = ClaimSlab(); slab < _slabTotals.Length; slab = ClaimSlab())
            {
                _machine.Cancellation.ThrowIfCancellationRequested();
                for (var block = FirstBlockOf(slab); block < FirstBlockOf(slab + 1); block++)
                {
                    _workers[thread].Add(block);
                }

                _workers[thread].Collect(_slabTotals[slab]);
            }
        });
        foreach (var totals in _slabTotals.AsSpan(1))
        {
            TensorPrimitives.Add(_slabTotals[0], totals, _slabTotals[0]);
        }

        return _slabTotals[0];
    }

    public void Dispose() => Array.ForEach(_workers, worker => worker.Dispose());

    private int FirstBlockOf(int slab) => (int)((long)slab * _blockCount / _slabTotals.Length);
}
