using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using MathNet.Numerics.Statistics;

namespace Biomech.EmgProcessing.Arrays;

/// <summary>Decides which electrodes of an array are used, and says why the others are not.</summary>
internal sealed class ElectrodeScreening
{
    private const string Topic = "Array electrodes";

    // Leaving out more than this would cost more sources than the clipping distorts.
    private const double MostClippedShareLeftOut = 0.25;

    private readonly List<ElectrodeHealth> _health;
    private readonly Dictionary<int, string> _leftOut = [];

    public ElectrodeScreening(IReadOnlyList<Electrode> electrodes, EmgArraySettings settings)
    {
        _health = [.. electrodes.Select(electrode => electrode.Health)];
        var chosen = ChannelNumbers.Parse(settings.Channels, _health.Count, "emg-processing.array.channels");
        Usable = [.. chosen.Except(settings.ExcludedChannels)];
        var chosenCount = Usable.Count;
        LeaveOut(Where(electrode => electrode.IsFlat), "flat", "Flat", "Check the contact and the lead.");
        ScreenGaps(settings.MaxMissingPercent);
        ScreenDuplicates();
        ScreenClipping(settings.MaxClippedPercent);
        CheckImpedances(settings);
        if (Usable.Count == 0)
        {
            throw new BadInputException(
                $"None of the array's {chosenCount} channels holds a signal: they are flat or empty. Check the columns under 'from'.");
        }

        CheckNoise([.. electrodes.Select(electrode => electrode.Noise)], settings);
        if (Flags.Count == 0)
        {
            const string faults = "flat, duplicated, clipped, gapped, humming or noisy";
            Checks.Add(QualityCheck.Good(Topic, $"None of the {chosenCount} channels is {faults}."));
        }
    }

    /// <summary>Counted from 1.</summary>
    public List<int> Usable { get; }

    /// <summary>Those of the usable electrodes that are far noisier at rest than the others.</summary>
    public List<int> Noisy { get; } = [];

    public SortedSet<string> Flags { get; } = new(StringComparer.Ordinal);

    public List<QualityCheck> Checks { get; } = [];

    public string StatusOf(int number) => _leftOut.GetValueOrDefault(number, Usable.Contains(number) ? "used" : "not_selected");

    private List<int> Where(Func<ElectrodeHealth, bool> test) => Usable.FindAll(number => test(_health[number - 1]));

    private void ScreenGaps(double limitPercent)
    {
        var typical = Usable.Select(number => _health[number - 1].MissingPercent).Where(percent => percent < 100).Median();
        var gapped = Where(electrode => electrode.MissingPercent == 100 || electrode.MissingPercent > typical + limitPercent);
        LeaveOut(gapped, "gapped", $"Missing for more than {limitPercent}% of the recording", "Check the lead and the link.");
        if (Where(electrode => electrode.MissingPercent > 0) is { Count: > 0 } kept)
        {
            var which = kept.Count == Usable.Count ? "every channel" : ChannelNumbers.Describe(kept);
            var worst = kept.Max(number => _health[number - 1].MissingPercent);
            AddFlag(
                SignalFlags.MissingSamples,
                $"Gaps in {which} (up to {worst:0.##}% of the samples).",
                "The sources are blank at those times.");
        }
    }

    private void ScreenDuplicates()
    {
        foreach (var equal in Usable.GroupBy(number => _health[number - 1].Fingerprint).Where(group => group.Count() > 1).ToList())
        {
            LeaveOut([.. equal.Skip(1)], "duplicate", $"Duplicate of channel {equal.First()}", "Check the wiring and the column mapping.");
        }
    }

    private void ScreenClipping(double limitPercent)
    {
        const string remedy = "Lower the amplifier's gain or improve the contact.";
        var clipped = Where(electrode => electrode.ClippedPercent > limitPercent);
        var finding = $"Clipped in more than {limitPercent}% of the samples";
        if (clipped.Count <= MostClippedShareLeftOut * Usable.Count)
        {
            LeaveOut(clipped, SignalFlags.Clipped, finding, remedy);
        }
        else
        {
            AddFlag(SignalFlags.Clipped, $"{finding}, and too many to leave out: {ChannelNumbers.Describe(clipped)}.", remedy);
        }
    }

    /// <summary>Such electrodes stay in, since separation can still make use of them.</summary>
    private void CheckNoise(List<ElectrodeNoise> noise, EmgArraySettings settings)
    {
        if (Usable.FindAll(number => noise[number - 1].MainsPercent > settings.MaxMainsPercent) is { Count: > 0 } humming)
        {
            AddFlag(
                EmgFlags.MainsHum,
                $"Mains is more than {settings.MaxMainsPercent}% of the power on {ChannelNumbers.Describe(humming)}.",
                "Check the reference electrode and the skin contact, and set emg-processing.array.notch_hz.");
        }

        var typicalRms = Usable.Select(number => noise[number - 1].RestingRms).Where(double.IsFinite).Median();
        Noisy.AddRange(Usable.Where(number => noise[number - 1].RestingRms > settings.MaxNoiseRatio * typicalRms));
        if (Noisy.Count > 0)
        {
            AddFlag(
                EmgFlags.NoisyElectrode,
                $"Noise at rest is more than {settings.MaxNoiseRatio} times the typical electrode's on {ChannelNumbers.Describe(Noisy)}.",
                "Check the contact, or leave them out with emg-processing.array.excluded_channels.");
        }
    }

    private void CheckImpedances(EmgArraySettings settings)
    {
        var impedances = settings.ImpedancesKohm;
        if (impedances.Count == 0)
        {
            return;
        }

        if (impedances.Count != _health.Count)
        {
            throw new BadInputException(
                $"emg-processing.array.impedances_kohm has {impedances.Count} values; give one for each of the {_health.Count} channels.");
        }

        var high = Usable.FindAll(number => impedances[number - 1] >= settings.MaxImpedanceKohm);
        if (high.Count > 0)
        {
            AddFlag(
                EmgFlags.HighImpedance,
                $"Impedance is not below {settings.MaxImpedanceKohm} kΩ on {ChannelNumbers.Describe(high)}.",
                "Prepare the skin again, or leave them out with emg-processing.array.channels.");
        }
    }

    private void LeaveOut(List<int> numbers, string status, string finding, string remedy)
    {
        if (numbers.Count > 0)
        {
            numbers.ForEach(number => _leftOut[number] = status);
            Usable.RemoveAll(numbers.Contains);
            AddFlag(EmgFlags.ChannelsLeftOut, $"{finding}, and left out: {ChannelNumbers.Describe(numbers)}.", remedy);
        }
    }

    private void AddFlag(Flag flag, string finding, string remedy)
    {
        Flags.Add(flag);
        Checks.Add(QualityCheck.Doubtful(Topic, finding, remedy));
    }
}
