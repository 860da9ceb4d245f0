using System.Text;
using Biomech.Contracts.V1;

namespace Biomech.Formats.Readers.Binary;

/// <summary>XDF, the format of Lab Streaming Layer. Time 0 is the earliest sample of any signal, on the recorder's clock.</summary>
internal sealed class XdfReader : IFormatReader
{
    private const int StreamHeader = 2;
    private const int Samples = 3;
    private const int ClockOffset = 4;
    private const int StreamFooter = 6;
    private const int LongestLengthBytes = 9;
    private const int TagAndStreamIdBytes = 6;
    private const int MostSeparateMuscles = 16;

    public bool Recognises(FileProbe file) => file.Head.StartsWith("XDF:"u8);

    public FileContent Read(FileProbe file)
    {
        var (streams, warnings) = ReadChunks(file);
        var timed = streams.ConvertAll(stream => (Stream: stream, TimesS: XdfClock.Correct(stream.StampsS, stream.Offsets)));
        var originS = timed.Where(entry => entry.Stream.Texts.Count == 0).SelectMany(entry => entry.TimesS.Take(1))
            .Where(double.IsFinite).DefaultIfEmpty().Min();
        var channels = new List<FileChannel>();
        var signals = new List<KnownSignal>();
        var events = new List<Event>();
        foreach (var (stream, recordedS) in timed)
        {
            var timesS = Array.ConvertAll(recordedS, timeS => timeS - originS);
            events.AddRange(stream.Texts.Zip(timesS, (text, onsetS) => new Event { OnsetS = onsetS, TrialType = text })
                .Where(marker => marker.TrialType != "" && double.IsFinite(marker.OnsetS)));
            var stamped = ChannelTiming.FromStamps(timesS);
            var own = Channels(stream, stamped with { RateHz = stream.RateHz ?? stamped.RateHz });
            channels.AddRange(own);
            var muscles = own.Where((channel, index) => KnownSignals.IsLabelledEmg(stream.Describe(index, "type") ?? stream.Type)).ToList();
            if (muscles.Count > MostSeparateMuscles)
            {
                signals.Add(new KnownSignal(SignalKind.EmgArray, "array", muscles));
            }
            else
            {
                signals.AddRange(muscles.Select(muscle => new KnownSignal(SignalKind.Emg, muscle.Name, [muscle])));
            }
        }

        return new FileContent("xdf", channels)
        {
            Signals = KnownSignals.NamedApart(signals),
            Events = [.. events.OrderBy(marker => marker.OnsetS)],
            Warnings = warnings,
        };
    }

    private static List<FileChannel> Channels(XdfStream stream, ChannelTiming timing) =>
    [
        .. from index in Enumerable.Range(0, stream.Numbers.ColumnCount)
           let position = $"{stream.Name}[{index + 1}]"
           let channel = stream.Numbers.Channel(index, stream.Describe(index, "label") ?? position, stream.Describe(index, "unit"), timing)
           select channel with { Aliases = [position] },
    ];

    private static (List<XdfStream> Streams, List<string> Warnings) ReadChunks(FileProbe file)
    {
        using var reader = new BinaryReader(file.Open());
        var source = reader.BaseStream;
        var streams = new OrderedDictionary<uint, XdfStream>();
        var open = new HashSet<uint>();
        var isCut = false;
        var channels = 0L;
        for (source.Position = "XDF:".Length; source.Position < file.Length;)
        {
            var length = source.Position + LongestLengthBytes <= file.Length ? XdfStream.ReadLength(reader) : long.MaxValue;
            if (length > file.Length - source.Position)
            {
                isCut = true;
                break;
            }

            using var chunk = new BinaryReader(new MemoryStream(source.Take(length)));
            var tag = chunk.ReadUInt16();
            var id = tag is StreamHeader or Samples or ClockOffset or StreamFooter ? chunk.ReadUInt32() : 0;
            XdfStream Owner() => streams.GetValueOrDefault(id) ?? throw new InvalidDataException("A chunk belongs to no stream.");
            switch (tag)
            {
                case StreamHeader:
                    var stream = new XdfStream(Encoding.UTF8.GetString(chunk.BaseStream.Take(length - TagAndStreamIdBytes)), file);
                    Damage.Unless(streams.TryAdd(id, stream) && open.Add(id), "Two streams have one number.");
                    channels += Math.Max(1, stream.Numbers.ColumnCount);
                    Limits.CheckSize(file.Path, channels, 0);
                    break;
                case Samples:
                    Owner().ReadSamples(chunk);
                    break;
                case ClockOffset:
                    Owner().Offsets.Add((chunk.ReadDouble(), chunk.ReadDouble()));
                    break;
                case StreamFooter:
                    open.Remove(id);
                    break;
            }
        }

        Damage.Unless(streams.Count > 0, "It holds no stream.");
        isCut |= open.Count > 0;
        return ([.. streams.Values], isCut ? ["The file is cut short or was not closed; its whole chunks are read."] : []);
    }
}
