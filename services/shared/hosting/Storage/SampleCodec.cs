using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Biomech.Contracts.V1;

namespace Biomech.Hosting.Storage;

/// <summary>Converts between numbers and their stored bytes.</summary>
public static class SampleCodec
{
    public static int BytesPerSample(SampleEncoding encoding) => encoding switch
    {
        SampleEncoding.Int16 => sizeof(short),
        SampleEncoding.Float32 => sizeof(float),
        SampleEncoding.Float64 => sizeof(double),
        _ => throw new InvalidDataException($"Samples have the unknown encoding {encoding}; a newer version of Biomech wrote them."),
    };

    /// <summary>The smallest encoding that holds every value exactly.</summary>
    public static SampleEncoding Lossless(IEnumerable<double[]> channels)
    {
        var fitsInt16 = true;
        foreach (var channel in channels)
        {
            foreach (var value in channel)
            {
                if (fitsInt16 && (short)value == value)
                {
                    continue;
                }

                fitsInt16 = false;
                if ((float)value != value && !double.IsNaN(value))
                {
                    return SampleEncoding.Float64;
                }
            }
        }

        return fitsInt16 ? SampleEncoding.Int16 : SampleEncoding.Float32;
    }

    public static int CountMissing<T>(ReadOnlySpan<T> values) where T : IFloatingPointIeee754<T>
    {
        if (values.IsEmpty || T.IsFinite(TensorPrimitives.Sum(values)))
        {
            return 0;
        }

        var missing = 0;
        foreach (var value in values)
        {
            if (!T.IsFinite(value))
            {
                missing++;
            }
        }

        return missing;
    }

    public static void Encode<T>(ReadOnlySpan<T> values, SampleEncoding encoding, Span<byte> bytes) where T : INumberBase<T>
    {
        switch (encoding)
        {
            case SampleEncoding.Int16:
                TensorPrimitives.ConvertTruncating(values, MemoryMarshal.Cast<byte, short>(bytes));
                break;
            case SampleEncoding.Float32:
                TensorPrimitives.ConvertTruncating(values, MemoryMarshal.Cast<byte, float>(bytes));
                break;
            default:
                TensorPrimitives.ConvertTruncating(values, MemoryMarshal.Cast<byte, double>(bytes));
                break;
        }
    }

    public static void Decode<T>(ReadOnlySpan<byte> bytes, SampleEncoding encoding, Span<T> values) where T : INumberBase<T>
    {
        switch (encoding)
        {
            case SampleEncoding.Int16:
                TensorPrimitives.ConvertTruncating(MemoryMarshal.Cast<byte, short>(bytes), values);
                break;
            case SampleEncoding.Float32:
                TensorPrimitives.ConvertTruncating(MemoryMarshal.Cast<byte, float>(bytes), values);
                break;
            default:
                TensorPrimitives.ConvertTruncating(MemoryMarshal.Cast<byte, double>(bytes), values);
                break;
        }
    }
}
