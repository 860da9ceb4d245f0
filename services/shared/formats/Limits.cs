using Biomech.Contracts;

namespace Biomech.Formats;

/// <summary>Bounds far above real use, which keep a damaged file from costing much time or memory.</summary>
internal static class Limits
{
    public const long RecordingBytes = 16L << 30;
    public const long TableBytes = 1L << 30;
    public const long DescriptionBytes = 32L << 20;
    public const int Channels = 16_384;
    public const int MatlabChannels = 200_000;
    public const long Samples = 2_000_000_000;
    public const int Nesting = 32;

    /// <summary>Deflate cannot shrink data further than this.</summary>
    public const int BestCompression = 1100;

    public static void CheckBytes(string path, long bytes, long most)
    {
        if (bytes > most)
        {
            throw new BadInputException($"{path}: it holds {bytes >> 20} MiB, over the limit of {most >> 20} MiB; is this the right file?");
        }
    }

    /// <summary>To be called before the samples are allocated.</summary>
    public static void CheckSize(string path, long channels, double samples)
    {
        if (channels > Channels)
        {
            throw new BadInputException(
                $"{path}: it has {channels} channels, over the limit of {Channels}; export fewer, one to a column.");
        }

        if (samples > Math.Min(Samples, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / sizeof(double)))
        {
            throw new BadInputException(
                $"{path}: its {samples:0} samples are over the limit of {Samples} or do not fit in memory; export it in parts.");
        }
    }
}
