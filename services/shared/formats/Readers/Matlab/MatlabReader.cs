namespace Biomech.Formats.Readers.Matlab;

/// <summary>A numeric array, column by column. A field of a struct is named <c>struct.field</c>.</summary>
internal sealed record MatlabArray(string Name, double[][] Columns);

/// <summary>MATLAB files. Each column of each numeric variable is a channel; text is never read.</summary>
internal sealed class MatlabReader : IFormatReader
{
    private const int MostChannelsInAMatrix = 256;

    private static readonly string[] RateNames =
        ["fs", "srate", "sampling_rate", "sample_rate", "samplerate", "sampling_frequency", "rate_hz"];
    private static readonly string[] TimeNames = ["t", "time", "time_s", "timestamps"];

    public bool Recognises(FileProbe file) => HasTextHeader(file) || Level4File.Recognises(file.Head);

    public FileContent Read(FileProbe file)
    {
        var (format, stored) = Decode(file);
        var arrays = stored.ConvertAll(WithTimeDownTheColumns);
        if (arrays.Sum(array => (long)array.Columns.Length) is 0 or > Limits.MatlabChannels)
        {
            throw file.Error($"it has no plain numeric arrays, or over {Limits.MatlabChannels} columns; save the signals as matrices.");
        }

        var vectors = arrays.Where(array => array.Columns.Length == 1)
            .ToLookup(array => array.Name, array => array.Columns[0], StringComparer.OrdinalIgnoreCase);
        var stamped = new Dictionary<double[], ChannelTiming>();
        return new FileContent(format, [.. arrays.SelectMany(array => Channels(array, TimingOf(array, vectors, stamped)))]);
    }

    private static bool HasTextHeader(FileProbe file) =>
        file.Head.Length >= 128 && file.Head.StartsWith("MATLAB"u8)
            && file.Head[126..128] is [(byte)'I', (byte)'M'] or [(byte)'M', (byte)'I'];

    private static (string Format, List<MatlabArray> Arrays) Decode(FileProbe file)
    {
        using var stream = file.Open();
        if (!HasTextHeader(file))
        {
            return ("matlab-level-4", Level4File.Read(stream));
        }

        // The header ends with a version of two bytes, whose high one is 2 for HDF5, and two letters that give the byte order.
        var isHdf5 = file.Head[124..128] is [_, 2, (byte)'I', _] or [2, _, (byte)'M', _];
        return isHdf5 ? ("matlab-7.3", Version73File.Read(file)) : ("matlab-level-5", Level5File.Read(stream));
    }

    private static MatlabArray WithTimeDownTheColumns(MatlabArray array)
    {
        var rows = array.Columns[0].Length;
        var columns = array.Columns.Length;
        if (columns > rows && (rows == 1 || columns > MostChannelsInAMatrix))
        {
            var transposed = Enumerable.Range(0, rows).Select(row => Array.ConvertAll(array.Columns, column => column[row]));
            return array with { Columns = [.. transposed] };
        }

        return array;
    }

    private static IEnumerable<FileChannel> Channels(MatlabArray array, ChannelTiming timing) => array.Columns.Length == 1
        ? [new FileChannel(array.Name, array.Columns[0], null, timing) { Aliases = [$"{array.Name}[1]"] }]
        : array.Columns.Select((column, index) => new FileChannel($"{array.Name}[{index + 1}]", column, null, timing));

    /// <summary>From a time vector of the same length or a stated rate, in the array's own struct or one around it.</summary>
    private static ChannelTiming TimingOf(MatlabArray array, ILookup<string, double[]> vectors, Dictionary<double[], ChannelTiming> stamped)
    {
        var length = array.Columns[0].Length;
        for (var scope = array.Name; length > 1 && scope != "";)
        {
            scope = scope[..(scope.TrimEnd('.').LastIndexOf('.') + 1)];
            double[]? Vector(string[] names, int count) =>
                names.SelectMany(name => vectors[scope + name]).FirstOrDefault(vector => vector.Length == count);

            var statedHz = Vector(RateNames, 1) is [> 0 and < 1e12 and var rate] ? rate : (double?)null;
            if (Vector(TimeNames, length) is { } times)
            {
                if (!stamped.TryGetValue(times, out var timing))
                {
                    timing = ChannelTiming.FromStamps(times);
                    stamped[times] = timing;
                }

                var source = statedHz is null ? StampSource.AssumedSeconds : StampSource.Stated;
                return timing with { RateHz = statedHz ?? timing.RateHz, Source = source };
            }

            if (statedHz is not null)
            {
                return new ChannelTiming(statedHz);
            }
        }

        return ChannelTiming.Unknown;
    }
}
