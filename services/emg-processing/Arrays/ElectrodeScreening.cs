using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using MathNet.Numerics.Statistics;

namespace Biomech.EmgProcessing.Arrays;

/// <summary>Decides which electrodes of an array are used, and says why the others are not.</summary>
internal sealed class ElectrodeScreening
{
    private const string Topic = "Array electrodes";

    // Leaving out more than this would cost more sources than the clipping distorts.
    private const double MostClippedShareLeftOut = 0.25;

    private readonly IReadOnlyList<ElectrodeHealth> _health;
    private readonly StepOutput _output;
    private readonly Dictionary<int, string> _leftOut = [];

    public ElectrodeScreening(IReadOnlyList<ElectrodeHealth> health, EmgArraySettings settings, StepOutput output)
    {
        (_health, _output) = (health, output);
        Usable = [.. ChannelNumbers.Parse(settings.Channels, health.Count, "emg-processing.array.channels")
            .Except(settings.ExcludedChannels)];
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

        if (Flags.Count == 0)
        {
            output.AddCheck(Topic, Verdict.Good, $"None of the {chosenCount} channels is flat, duplicated, clipped or gapped.");
        }
    }

    /// <summary>Counted from 1.</summary>
    public List<int> Usable { get; }

    public SortedSet<string> Flags { get; } = new(StringComparer.Ordinal);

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
            Doubt("missing_samples", $"Gaps in {which} (up to {worst:0.##}% of the samples).", "The sources are blank at those times.");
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
            LeaveOut(clipped, "clipped", finding, remedy);
        }
        else
        {
            Doubt("clipped", $"{finding}, and too many to leave out: {ChannelNumbers.Describe(clipped)}.", remedy);
        }
    }

    private void CheckImpedances(EmgArraySettings settings)
    {
        var impedances = settings.ImpedancesKohm;
        if (impedances.Count > 0 && impedances.Count != _health.Count)
        {
            throw new BadInputException(
                $"emg-processing.array.impedances_kohm has {impedances.Count} values; give one for each of the {_health.Count} channels.");
        }

        if (impedances.Count > 0 && Usable.FindAll(number => impedances[number - 1] >= settings.MaxImpedanceKohm) is { Count: > 0 } high)
        {
            Doubt(
                "high_impedance",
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
            Doubt("channels_left_out", $"{finding}, and left out: {ChannelNumbers.Describe(numbers)}.", remedy);
        }
    }

    private void Doubt(string flag, string finding, string remedy)
    {
        Flags.Add(flag);
        _output.AddCheck(Topic, Verdict.Doubtful, finding, remedy);
    }
}
