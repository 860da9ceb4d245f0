using Biomech.Contracts.V1;
using Biomech.Formats.Readers;

namespace Biomech.Formats.Bids;

/// <summary>Adds what the sidecars of BIDS-EMG say to what its EDF or BDF file holds.</summary>
internal static class BidsEmg
{
    private const int FewestInArray = 3;

    private sealed record Electrode(FileChannel Channel, string Muscle, string Group);

    public static FileContent Describe(FileContent content, Sidecars sidecars)
    {
        // The header can only approximate a rate that is no simple fraction.
        var (statedHz, warnings) = (sidecars.RateHz(), content.Warnings.ToList());
        bool Agrees(FileChannel channel) => Math.Abs((channel.Timing.RateHz / statedHz) - 1 ?? 1) < 1e-4;
        var channels = content.Channels.Select(one => Agrees(one) ? one with { Timing = one.Timing with { RateHz = statedHz } } : one)
            .ToList();
        if (statedHz is not null && !channels.Exists(Agrees))
        {
            warnings.Add($"The sidecar states {statedHz:G6} Hz, which no channel has; the file's own header is followed.");
        }

        if (sidecars.Channels is not { } table)
        {
            return statedHz is null ? content : content with { Channels = channels, Warnings = warnings };
        }

        var electrodes = new List<Electrode>();
        foreach (var row in table.Rows.Where(row => Spelling.Same(sidecars.Cell(row, "type"), "EMG")))
        {
            var (name, unit) = (sidecars.Cell(row, "name"), sidecars.Cell(row, "units"));
            var channel = channels.Find(one => one.Name == name) ?? channels.Find(one => Spelling.Same(one.Name, name))
                ?? throw table.Error(row, $"the data file has no channel '{name}'; correct the name.");
            if (channel.Unit is not null && unit != ""
                && Units.Convert(SignalKind.Emg, unit) != Units.Convert(SignalKind.Emg, channel.Unit))
            {
                warnings.Add($"The channel table gives {unit} where the file's own header gives {channel.Unit}, which is used.");
            }

            if (Spelling.Same(sidecars.Cell(row, "status"), "bad"))
            {
                warnings.Add($"Channel '{name}' is marked as bad, so its samples are left out.");
                channel = channel with { Values = Array.ConvertAll(channel.Values, _ => double.NaN) };
            }

            electrodes.Add(new Electrode(
                channel with { Unit = channel.Unit ?? unit }, sidecars.Cell(row, "target_muscle"), sidecars.Cell(row, "group")));
        }

        return content with { Channels = channels, Signals = Signals(electrodes), Warnings = [.. warnings.Distinct()] };
    }

    /// <summary>A group over one muscle is an array. Any other channel is named for its muscle, unless it shares it.</summary>
    private static List<KnownSignal> Signals(List<Electrode> electrodes) => KnownSignals.NamedApart(
        electrodes.GroupBy(electrode => electrode.Group).SelectMany(group =>
            group.Key != "" && group.Count() >= FewestInArray && group.DistinctBy(electrode => electrode.Muscle).Count() == 1
                ? [new KnownSignal(SignalKind.EmgArray, group.Key, [.. group.Select(electrode => electrode.Channel)])]
                : group.Select(one => new KnownSignal(
                    SignalKind.Emg,
                    one.Muscle != "" && electrodes.Count(other => other.Muscle == one.Muscle) == 1 ? one.Muscle : one.Channel.Name,
                    [one.Channel]))));
}
