using Biomech.Contracts;

namespace Biomech.Formats.Readers.Matlab;

/// <summary>A numeric array, column by column. A field of a struct is named <c>struct.field</c>.</summary>
internal sealed record MatlabArray(string Name, double[][] Columns);

/// <summary>MATLAB files. Each column of each numeric variable is a channel; text is never read.</summary>
internal sealed class MatlabReader : IFormatReader
{
    private const int MostChannelsInAMatrix = 256;

    private static readonly string[] RateNames = ["fs", "srate", "sampling_rate", "sample_rate", "samplerate", "sampling_frequency", "rate_hz"];
    private static readonly string[] TimeNames = ["t", "time", "time_s", "timestamps"];

    public bool Recognises(FileProbe file) => file.Head.Length >= 128 && file.Head.StartsWith("MATLAB"u8);

    public FileContent Read(FileProbe file)
    {
        if (file.Head.StartsWith("MATLAB 7.3"u8))
        {
            throw new BadInputException($"{file.Path}: MATLAB's version 7.3 format is not read; save it with the option '-v7'.");
        }

        using var stream = InputFile.Open(file.Path);
        var arrays = Level5File.Read(stream).Select(WithTimeDownTheColumns).ToList();
        return new FileContent("matlab-level-5", [.. arrays.SelectMany(array => Channels(array, TimingOf(array, arrays)))]);
    }

    private static MatlabArray WithTimeDownTheColumns(MatlabArray array)
    {
        var (rows, columns) = (array.Columns[0].Length, array.Columns.Length);
        return columns > rows && (rows == 1 || columns > MostChannelsInAMatrix)
            ? array with { Columns = [.. Enumerable.Range(0, rows).Select(row => Array.ConvertAll(array.Columns, column => column[row]))] }
            : array;
    }

    private static IEnumerable<FileChannel> Channels(MatlabArray array, ChannelTiming timing) => array.Columns.Length == 1
        ? [new FileChannel(array.Name, array.Columns[0], null, timing) { Aliases = [$"{array.Name}[1]"] }]
        : array.Columns.Select((column, index) => new FileChannel($"{array.Name}[{index + 1}]", column, null, timing));

    /// <summary>From a time vector of the same length or a stated rate, in the array's own struct or one around it.</summary>
    private static ChannelTiming TimingOf(MatlabArray array, List<MatlabArray> all)
    {
        var length = array.Columns[0].Length;
        for (var scope = array.Name; length > 1 && scope != "";)
        {
            scope = scope[..(scope.TrimEnd('.').LastIndexOf('.') + 1)];
            double[]? Vector(string[] names, int count) => all.Find(other => other.Columns is [var only] && only.Length == count
                && names.Any(name => other.Name.Equals(scope + name, StringComparison.OrdinalIgnoreCase)))?.Columns[0];

            var statedHz = Vector(RateNames, 1) is [> 0 and var rate] ? rate : (double?)null;
            if (Vector(TimeNames, length) is { } times)
            {
                var stamped = ChannelTiming.FromStamps(times);
                return stamped with { RateHz = statedHz ?? stamped.RateHz };
            }

            if (statedHz is not null)
            {
                return new ChannelTiming(statedHz);
            }
        }

        return ChannelTiming.Unknown;
    }
}
