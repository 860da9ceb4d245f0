using Biomech.Contracts.V1;
using Biomech.Formats.Readers;

namespace Biomech.Formats.Bids;

/// <summary>Adds what the sidecars of BIDS-EMG say to what its EDF or BDF file holds.</summary>
internal static class BidsEmg
{
    private const int FewestInArray = 3;

    // As a share of the rate: what the eight letters of an EDF header can get wrong.
    private const double RateTolerance = 1e-4;

    private sealed record Electrode(FileChannel Channel, string Muscle, string Group);

    public static FileContent Describe(FileContent content, Sidecars sidecars)
    {
        // The header can only approximate a rate that is no simple fraction.
        var statedHz = sidecars.RateHz();
        var warnings = content.Warnings.ToList();
        bool Agrees(FileChannel channel) => channel.Timing.RateHz / statedHz is { } ratio && Math.Abs(ratio - 1) < RateTolerance;
        FileChannel AtStatedRate(FileChannel channel) => channel with { Timing = channel.Timing with { RateHz = statedHz } };
        var channels = content.Channels.Select(channel => Agrees(channel) ? AtStatedRate(channel) : channel).ToList();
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
            var name = sidecars.Cell(row, "name");
            var unit = sidecars.Cell(row, "units");
            var channel = channels.Find(known => known.Name == name) ?? channels.Find(known => Spelling.Same(known.Name, name))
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
    private static List<KnownSignal> Signals(List<Electrode> electrodes)
    {
        KnownSignal Single(Electrode electrode)
        {
            var hasOwnMuscle = electrode.Muscle != "" && electrodes.Count(other => other.Muscle == electrode.Muscle) == 1;
            return new KnownSignal(SignalKind.Emg, hasOwnMuscle ? electrode.Muscle : electrode.Channel.Name, [electrode.Channel]);
        }

        var signals = new List<KnownSignal>();
        foreach (var group in electrodes.GroupBy(electrode => electrode.Group))
        {
            if (group.Key != "" && group.Count() >= FewestInArray && group.DistinctBy(electrode => electrode.Muscle).Count() == 1)
            {
                signals.Add(new KnownSignal(SignalKind.EmgArray, group.Key, [.. group.Select(electrode => electrode.Channel)]));
            }
            else
            {
                signals.AddRange(group.Select(Single));
            }
        }

        return KnownSignals.NamedApart(signals);
    }
}
