using System.Collections;
using Biomech.Contracts.V1;
using Google.Protobuf;

namespace Biomech.Contracts.Settings;

/// <summary>
/// The settings that tell how a recording was made, and not how it is to be analysed. They rightly differ between sites and recordings.
/// </summary>
public static class SiteFacts
{
    private const string AnyName = "NAME";

    /// <summary>Each covers all that lies under it. <c>NAME</c> stands for any entry of a map.</summary>
    public static IReadOnlyList<string> Paths { get; } =
    [
        "synchronizer.clocks",
        "synchronizer.task",
        "synchronizer.trials_between_resets",
        "synchronizer.tasks.NAME.excluded_repetitions",
        "synchronizer.tasks.NAME.sensors",
        "synchronizer.contractions.tasks",
        "synchronizer.contractions.gauges",
        "kinematics.sensors",
        "kinematics.lengths",
        "kinematics.markers",
        "kinematics.start_pronation_deg",
        "kinematics.calibration.opening_pose",
        "kinematics.calibration.forward_axes",
        "kinematics.calibration.pose_deg",
        "kinematics.calibration.items.NAME.excluded",
        "kinematics.arm_use.forearm_axis",
        "kinematics.arm_use.left_forearm_axis",
        "kinematics.arm_use.start_time",
        "kinematics.arm_use.clock_offset_s",
        "kinematics.drinking.setup",
        "emg-processing.equipment",
        "emg-processing.mvc_mv",
        "emg-processing.bipolar",
        "emg-processing.grid",
        "emg-processing.filter.notch_hz",
        "emg-processing.array.gain",
        "emg-processing.array.notch_hz",
        "emg-processing.array.channels",
        "emg-processing.array.excluded_channels",
        "emg-processing.array.impedances_kohm",
        "emg-processing.array.band_size",
        "emg-processing.array.bipolar_pairs",
    ];

    /// <summary>Whether the setting at this path is such a fact.</summary>
    public static bool Covers(string path) => Paths.Any(fact => fact.Split($".{AnyName}.") switch
    {
        [var map, var field] =>
            path.StartsWith($"{map}.", StringComparison.Ordinal) && path.EndsWith($".{field}", StringComparison.Ordinal),
        _ => path == fact || path.StartsWith($"{fact}.", StringComparison.Ordinal),
    });

    /// <summary>A copy of a layer of settings that holds nothing else.</summary>
    public static AnalysisSettings In(AnalysisSettings? layer)
    {
        var facts = layer?.Clone() ?? new AnalysisSettings();
        KeepFacts(facts, prefix: "");
        facts.EmptyLists.Clear();
        facts.EmptyLists.Add(layer?.EmptyLists.Where(Covers) ?? []);
        return facts;
    }

    /// <summary>Returns whether anything is left.</summary>
    private static bool KeepFacts(IMessage message, string prefix)
    {
        foreach (var field in SettingNames.FieldsOf(message.Descriptor))
        {
            var path = prefix + SettingNames.Of(field);
            if (!Covers(path) && !KeepFactsUnder(path, field.Accessor.GetValue(message)))
            {
                field.Accessor.Clear(message);
            }
        }

        return message.CalculateSize() > 0;
    }

    private static bool KeepFactsUnder(string path, object? value)
    {
        if (value is not IDictionary map)
        {
            return value is IMessage section && KeepFacts(section, $"{path}.");
        }

        foreach (var key in map.Keys.Cast<object>().Where(key => !KeepFactsUnder($"{path}.{key}", map[key])).ToList())
        {
            map.Remove(key);
        }

        return map.Count > 0;
    }
}
