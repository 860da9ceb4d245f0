using Biomech.Contracts.V1;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers.Binary;

/// <summary>The time-stamped annotation lists of EDF+, which also say when each record begins.</summary>
internal sealed class EdfAnnotations
{
    /// <summary>MNE-Python's mark for samples that were never recorded. With <c>@@LABEL</c> appended, it is for one channel.</summary>
    public const string Missing = "BAD_ACQ_SKIP";

    private readonly List<double> _recordStartsS = [];
    private readonly List<Event> _events = [];

    private double OriginS => _recordStartsS.FirstOrDefault();

    private ILookup<string, Event> Gaps => field ??= _events.Where(IsGap).ToLookup(gap => gap.TrialType);

    public void Add(ReadOnlySpan<byte> bytes, int record)
    {
        bytes = bytes.TrimEnd((byte)0);
        foreach (var list in bytes.Split((byte)0))
        {
            var parts = TextFile.Field(bytes[list]).Split('\x14');
            var times = parts[0].Split('\x15');
            if (Dialect.NumberIn(times[0]) is not { } onsetS)
            {
                continue;
            }

            if (_recordStartsS.Count == record)
            {
                _recordStartsS.Add(onsetS);
            }

            var durationS = Math.Max(0, Dialect.NumberIn(times.ElementAtOrDefault(1)) ?? 0);
            _events.AddRange(parts.Skip(1).Where(text => !string.IsNullOrWhiteSpace(text))
                .Select(text => new Event { OnsetS = onsetS - OriginS, DurationS = durationS, TrialType = text.Trim() }));
        }
    }

    public List<Event> Events() => _events.FindAll(entry => !IsGap(entry));

    public ChannelTiming TimingOf(int perRecord, double recordS, long records, bool isContinuous)
    {
        if (perRecord == 0 || recordS < 1e-9)
        {
            return ChannelTiming.Unknown;
        }

        var rateHz = SampleRate.OfStep(recordS / perRecord);
        Damage.Unless(isContinuous || _recordStartsS.Count == records, "A record does not say when it begins.");
        var timesS = _recordStartsS.SelectMany(startS => Enumerable.Range(0, perRecord).Select(at => startS - OriginS + (at / rateHz)));
        return isContinuous ? new ChannelTiming(rateHz) : ChannelTiming.Stated(rateHz, [.. timesS]);
    }

    /// <summary>Empties the samples that are marked as missing, and drops the padding of the last record.</summary>
    public FileChannel WithoutMissing(FileChannel channel)
    {
        var (values, length) = (channel.Values, channel.Values.Length);
        int At(double timeS) => channel.Timing.TimesS is { } stamps
            ? Array.BinarySearch(stamps, timeS - 1e-9) is var found && found < 0 ? ~found : found
            : (int)Math.Clamp(Math.Round(timeS * (channel.Timing.RateHz ?? 0)), 0, values.Length);
        foreach (var gap in Gaps[Missing].Concat(Gaps[$"{Missing}@@{channel.Name}"]))
        {
            var (start, end) = (At(gap.OnsetS), At(gap.OnsetS + gap.DurationS));
            values.AsSpan(start, Math.Max(0, end - start)).Fill(double.NaN);
            length = end == values.Length && gap.TrialType == Missing && channel.Timing.TimesS is null ? Math.Min(start, length) : length;
        }

        return length < values.Length ? channel with { Values = values[..length] } : channel;
    }

    private static bool IsGap(Event entry) => entry.TrialType.StartsWith(Missing, StringComparison.Ordinal);
}
