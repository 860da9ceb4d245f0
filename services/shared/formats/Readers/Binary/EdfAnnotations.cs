using Biomech.Contracts.V1;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers.Binary;

/// <summary>The time-stamped annotation lists of EDF+, which also say when each record begins.</summary>
internal sealed class EdfAnnotations
{
    /// <summary>MNE-Python's mark for samples that were never recorded. With <c>@@LABEL</c> appended, it is for one channel.</summary>
    public const string Missing = "BAD_ACQ_SKIP";

    // The separators of EDF+.
    private const char AfterText = '\x14';
    private const char BeforeDuration = '\x15';

    private const double NanosecondS = 1e-9;

    private readonly List<double> _recordStartsS = [];
    private readonly List<Event> _events = [];

    private double OriginS => _recordStartsS.FirstOrDefault();

    private ILookup<string, Event> Gaps => field ??= _events.Where(IsGap).ToLookup(gap => gap.TrialType);

    public void Add(ReadOnlySpan<byte> bytes, int record)
    {
        bytes = bytes.TrimEnd((byte)0);
        foreach (var list in bytes.Split((byte)0))
        {
            var parts = TextFile.Field(bytes[list]).Split(AfterText);
            var times = parts[0].Split(BeforeDuration);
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
        if (perRecord == 0 || recordS < NanosecondS)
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
        var values = channel.Values;
        var length = channel.Values.Length;
        int At(double timeS)
        {
            if (channel.Timing.TimesS is not { } stamps)
            {
                return (int)Math.Clamp(Math.Round(timeS * (channel.Timing.RateHz ?? 0)), 0, values.Length);
            }

            var found = Array.BinarySearch(stamps, timeS - NanosecondS);
            return found < 0 ? ~found : found;
        }

        foreach (var gap in Gaps[Missing].Concat(Gaps[$"{Missing}@@{channel.Name}"]))
        {
            var start = At(gap.OnsetS);
            var end = At(gap.OnsetS + gap.DurationS);
            values.AsSpan(start, Math.Max(0, end - start)).Fill(double.NaN);
            var isPadding = end == values.Length && gap.TrialType == Missing && channel.Timing.TimesS is null;
            if (isPadding)
            {
                length = Math.Min(start, length);
            }
        }

        return length < values.Length ? channel with { Values = values[..length] } : channel;
    }

    private static bool IsGap(Event entry) => entry.TrialType.StartsWith(Missing, StringComparison.Ordinal);
}
