using Biomech.Contracts;
using Biomech.Formats.Readers;

namespace Biomech.Formats.Studies;

/// <summary>When a file's rows were taken, once the study's <c>rate_hz</c> has had its say.</summary>
/// <param name="KeptRows">Null when no row was logged twice.</param>
internal sealed record SettledTiming(ChannelTiming Timing, int[]? KeptRows)
{
    public double[] Keep(double[] values) => KeptRows is null ? values : Array.ConvertAll(KeptRows, row => values[row]);
}

/// <summary>Reconciles a file's stamps with the study's <c>rate_hz</c>, which may give them their scale but never discards them.</summary>
internal sealed class FileTiming(FileDescription file, FileContent content, List<string> warnings)
{
    // The limits are our own. Devices miss their nominal rate by far less than the second.
    private const double RateTolerance = 0.02;
    private const double MaxTrueRateRatio = 1.5;

    // Rows with one stamp are repeats when nearly all of them are equal, or when other neighbours hardly ever are.
    private const double MinRepeatedShare = 0.9;
    private const double MaxChanceShare = 0.001;

    private static readonly double[] SecondsPerUnit = [1, 1e-3, 1e-6, 1e-9];

    private readonly Dictionary<ChannelTiming, SettledTiming> _settled = [];

    public SettledTiming Of(FileChannel channel, Func<string, BadInputException> error)
    {
        if (!_settled.TryGetValue(channel.Timing, out var settled))
        {
            settled = WithoutRepeatedRows(channel.Timing);
            settled = settled with { Timing = Reconcile(settled.Timing, channel.Name, error).Later(file.OffsetS) };
            _settled[channel.Timing] = settled;
        }

        return settled;
    }

    private static bool Differ(double? firstHz, double? otherHz) => Math.Abs((firstHz / otherHz) - 1 ?? 0) > RateTolerance;

    private static bool IsNear(double firstHz, double otherHz) =>
        Math.Max(firstHz / otherHz, otherHz / firstHz) < MaxTrueRateRatio;

    /// <summary>Such stamps were worked out from the row numbers, and tell nothing but a rate.</summary>
    private static bool AreComputed(double[] timesS, double rateHz) =>
        timesS.Index().All(row => Math.Abs(((row.Item - timesS[0]) * rateHz) - row.Index) < 0.5);

    private static ChannelTiming Scaled(ChannelTiming timing, double originS, double factor) => timing with
    {
        StartS = (timing.StartS - originS) * factor,
        TimesS = timing.TimesS?.Select(timeS => (timeS - originS) * factor).ToArray(),
    };

    private ChannelTiming Reconcile(ChannelTiming timing, string name, Func<string, BadInputException> error)
    {
        var stampedHz = timing.TimesS is null ? null : SampleRate.Estimate(timing.TimesS);
        if (file.RateHz is null && Differ(timing.RateHz, stampedHz))
        {
            throw error($"it states {timing.RateHz:G6} Hz but its time stamps give {stampedHz:G6} Hz; settle it with 'rate_hz'.");
        }

        var settled = timing with { RateHz = file.RateHz ?? timing.RateHz };
        if (timing == ChannelTiming.Unknown && RowCounter.TimesS(file, content) is { } countedS)
        {
            return settled with { TimesS = countedS };
        }

        if (timing.TimesS is not null && stampedHz is null)
        {
            warnings.Add($"The time stamps of '{name}' do not advance, so its rows are taken to follow each other without loss.");
            return settled with { TimesS = null, StartS = 0 };
        }

        if (file.RateHz is not { } givenHz || (stampedHz ?? timing.RateHz) is not { } ownHz || !Differ(givenHz, ownHz))
        {
            return settled;
        }

        if (timing.Source == StampSource.Guessed && !IsNear(ownHz, givenHz))
        {
            return new ChannelTiming(givenHz);
        }

        // Stamps without a unit are in the one that gives about the study's rate.
        if (timing.Source == StampSource.AssumedSeconds
            && SecondsPerUnit.FirstOrDefault(seconds => IsNear(ownHz / seconds, givenHz), 1) is < 1 and var secondsPerUnit)
        {
            settled = Scaled(settled, originS: 0, secondsPerUnit);
            ownHz /= secondsPerUnit;
        }

        if (!Differ(givenHz, ownHz))
        {
            return settled;
        }

        var areMeasured = settled.TimesS is { } timesS && IsNear(ownHz, givenHz) && !AreComputed(timesS, ownHz);
        if (areMeasured || timing.Source == StampSource.WallClock)
        {
            warnings.Add($"The time stamps of '{name}' give about {ownHz:G4} Hz where 'rate_hz' says {givenHz:G6} Hz. " +
                "The stamps are followed; remove 'rate_hz' if they are right.");
            return settled with { RateHz = ownHz };
        }

        warnings.Add($"The file's own timing of '{name}' gives {ownHz:G6} Hz, but 'rate_hz' says " +
            $"{givenHz:G6} Hz, which is used, counting time from the first row. Remove 'rate_hz' if the file is right.");

        // A column that counts 1, 2, 3 and starts over numbers the points of cycles, and holds no times.
        var countsPoints = ownHz == 1 && settled.TimesS?.Count(timeS => timeS == settled.StartS) > 1;
        return countsPoints ? new ChannelTiming(givenHz) : Scaled(settled, settled.StartS, ownHz / givenHz);
    }

    /// <summary>A row that has the stamp and the values of the one before was logged twice. Rows of one burst differ.</summary>
    private SettledTiming WithoutRepeatedRows(ChannelTiming timing)
    {
        var timesS = timing.TimesS ?? [];
        var rows = Enumerable.Range(1, Math.Max(0, timesS.Length - 1));
        var stampedAlike = rows.Where(row => timesS[row] == timesS[row - 1]).ToList();
        if (stampedAlike.Count == 0)
        {
            return new SettledTiming(timing, null);
        }

        // The first column may be a row number that was added on saving.
        bool NumbersRows(double[] values) => values[^1] - values[0] == values.Length - 1;
        var columns = content.Channels.Where(channel => channel.Timing == timing && channel.Values.Length == timesS.Length)
            .Select(channel => channel.Values)
            .Where(values => values != timing.Column && values != timesS && !NumbersRows(values))
            .ToList();
        bool Repeats(int row) => columns.TrueForAll(values => values[row].Equals(values[row - 1]));
        var repeated = stampedAlike.Where(Repeats).ToHashSet();
        var equalByChance = rows.Count(row => timesS[row] != timesS[row - 1] && Repeats(row));
        var others = timesS.Length - stampedAlike.Count;
        var isTelling = equalByChance < MaxChanceShare * (others - (1 / MaxChanceShare));
        var areAllRepeats = repeated.Count >= MinRepeatedShare * stampedAlike.Count && equalByChance < MinRepeatedShare * others;
        if (repeated.Count == 0 || !(areAllRepeats || isTelling))
        {
            return new SettledTiming(timing, null);
        }

        warnings.Add($"{repeated.Count} row(s) repeat the time stamp and the values of the row before, and are read once.");
        int[] kept = [.. Enumerable.Range(0, timesS.Length).Where(row => !repeated.Contains(row))];
        var keptS = Array.ConvertAll(kept, row => timesS[row]);
        var isRateOfStamps = timing.RateHz == SampleRate.Estimate(timesS);
        var rateHz = isRateOfStamps ? SampleRate.Estimate(keptS) : timing.RateHz;
        return new SettledTiming(timing with { TimesS = keptS, RateHz = rateHz }, kept);
    }
}
