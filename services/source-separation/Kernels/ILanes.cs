using System.Runtime.Intrinsics;

namespace Biomech.SourceSeparation.Kernels;

/// <summary>A portable vector of one width. The kernels are written once against this, and compiled for each width.</summary>
internal unsafe interface ILanes<TSelf, T> where TSelf : struct, ILanes<TSelf, T> where T : unmanaged
{
    static abstract int Count { get; }

    /// <summary>Whether the processor has 32 vector registers rather than 16, and so can hold a tile twice as large.</summary>
    static abstract bool HasManyRegisters { get; }

    static abstract TSelf Load(T* source);

    static abstract TSelf Broadcast(T value);

    static abstract TSelf MultiplyAdd(TSelf left, TSelf right, TSelf addend);

    static abstract TSelf Clamp(TSelf value, TSelf lowest, TSelf highest);

    /// <summary>For vectors of floats only.</summary>
    static abstract TSelf Exp(TSelf value);

    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator *(TSelf left, TSelf right);

    static abstract TSelf operator /(TSelf left, TSelf right);

    void Store(T* target);

    T Sum();
}

internal enum VectorWidth
{
    Bits128,
    Bits256,
    Bits512,
}

internal static class VectorWidths
{
    public static VectorWidth Widest
    {
        get
        {
            if (Vector512.IsHardwareAccelerated)
            {
                return VectorWidth.Bits512;
            }

            return Vector256.IsHardwareAccelerated ? VectorWidth.Bits256 : VectorWidth.Bits128;
        }
    }
}
