using System.Runtime.InteropServices;

namespace Biomech.SourceSeparation.Kernels;

/// <summary>Zeroed memory on a cache-line boundary. It is returned on disposal, so gigabytes do not wait for a collection.</summary>
internal sealed unsafe class AlignedBuffer<T> : IDisposable where T : unmanaged
{
    private const int CacheLineBytes = 64;

    private void* _allocation;

    public AlignedBuffer(long length)
    {
        _allocation = NativeMemory.AllocZeroed((nuint)((length * sizeof(T)) + CacheLineBytes));
        Start = (T*)(((nint)_allocation + CacheLineBytes - 1) & -CacheLineBytes);
    }

    public T* Start { get; }

    public Span<T> Slice(long start, int length) => new(Start + start, length);

    public void Dispose()
    {
        NativeMemory.Free(_allocation);
        _allocation = null;
    }
}
