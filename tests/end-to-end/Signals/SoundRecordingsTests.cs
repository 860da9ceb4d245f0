using System.Text.Json;
using Biomech.Testing;

namespace Biomech.EndToEnd.Tests.Signals;

/// <summary>Counts what the synchronizer says about the public recordings. The manual gives these counts.</summary>
public sealed class SoundRecordingsTests
{
    private const string ArmbandKeys = "rate_hz: 200, signals: {kind: emg, from: 'column[1:8]', unit: counts}";

    /// <summary>Each was confirmed in the samples or the header.</summary>
    private static readonly (string Recording, string Words)[] TrueFindings =
    [
        ("myo-ring", "is clipped"),
        ("myo-ring", "sampled at 200 Hz"),
        ("emg-bursts", "sampled at 250 Hz"),
        ("Qualisys.c3d", "EMG 14 is clipped"),
        ("Qualisys.c3d", "EMG 14 has 1 spike"),
        ("keypoints.trc", "LHip, RHip is flat"),
        ("published_envelopes", "gives 1 Hz"),
        ("emgworks_truncated", "may be cut short"),
    ];

    [Fact]
    public async Task PublicRecordings_DrawOnlyTheFindingsThatAreTrue()
    {
        using var folder = new ScratchFolder();
        var data = SharedData.PathOf("data");
        var recordings =
            from set in Sets()
            from path in Directory.GetFiles(Path.Combine(data, set.Folder), set.Pattern, SearchOption.AllDirectories).Order()
            let id = Path.GetRelativePath(data, path).Replace(Path.DirectorySeparatorChar, '_')
            select $"  - {{id: '{id}', participant: P, side: right, files: [{{path: '{path}', {set.Keys}}}]}}\n";
        var study = folder.Write("study.yaml", $"name: sound\nparticipants: [{{id: P}}]\nrecordings:\n{string.Concat(recordings)}");

        var check = JsonDocument.Parse((await Command.RunAsync("check", study, "--json")).Output).RootElement;

        var warnings = check.GetProperty("warnings").Deserialize<List<string>>();
        Assert.Empty(check.GetProperty("errors").EnumerateArray());
        Assert.Equal((165, 1331), (check.GetProperty("recordings").GetInt32(), check.GetProperty("signals").GetInt32()));
        foreach (var (recording, words) in TrueFindings)
        {
            Assert.NotEqual(0, warnings.RemoveAll(warning => warning.Contains(recording) && warning.Contains(words)));
        }

        Assert.Empty(warnings);
    }

    /// <summary>The armband's converter ends at -128 and 127, so its samples themselves say which channels are clipped.</summary>
    [Fact]
    public async Task Armband_IsCalledClipped_OnlyAtItsConvertersLimits()
    {
        using var folder = new ScratchFolder();
        var paths = Directory.GetFiles(SharedData.PathOf("data/emg-wrist-myo-ring"), "?.txt", SearchOption.AllDirectories);
        var recordings =
            paths.Select((path, index) => $"  - {{id: r{index}, participant: P, files: [{{path: '{path}', {ArmbandKeys}}}]}}\n");
        var study = folder.Write("study.yaml", $"name: armband\nparticipants: [{{id: P}}]\nrecordings:\n{string.Concat(recordings)}");

        var clipped = (await Command.SucceedAsync("check", study)).Messages.Split('\n').Where(line => line.Contains("is clipped")).ToList();

        foreach (var (index, path) in paths.Index())
        {
            var rows = File.ReadLines(path).Select(line => line.Split(',')).ToList();
            foreach (var column in Enumerable.Range(0, 8))
            {
                var atLimits = rows.Count(row => row[column] is "-128" or "127");
                var isNamed = clipped.Exists(line => line.Contains($"'r{index}'") && line.Contains($"column[{column + 1}]"));
                Assert.True(isNamed ? atLimits > 0 : atLimits < 20, $"{path}, column {column + 1}: {atLimits} samples at the limits.");
            }
        }
    }

    private static IEnumerable<(string Folder, string Pattern, string Keys)> Sets()
    {
        static string Each(string names, Func<string, string> signal) => $"signals: [{string.Join(", ", names.Split(' ').Select(signal))}]";
        static string Inertial(string name, string prefix) =>
            $"{{kind: acc, name: {name}, from: {prefix}acc, unit: m/s2}}, {{kind: gyr, name: {name}, from: {prefix}gyr, unit: rad/s}}";
        static string Quaternion(string name) => $"{{kind: orientation, name: {name}, from: [{name}_w, {name}_x, {name}_y, {name}_z]}}";
        const string walkingMuscles = "from: [ME, MA, FL, RF, VM, VL, ST, BF, TA, PL, GM, GL, SO], unit: uV";
        const string sensor = "sensor: forearm";

        yield return ("actigraph-counts", "wrist-100hz.csv", "rate_hz: 100, signals: {kind: acc, from: [x_g, y_g, z_g], unit: g}");
        yield return ("actigraph-counts", "wrist-30hz.csv", "rate_hz: 30, signals: {kind: acc, from: [x_g, y_g, z_g], unit: g}");
        yield return ("broad-imu-optical", "*.mat",
            $"rate_hz: 285.714, signals: [{Inertial("board", "imu_")}, {{kind: mag, from: imu_mag}}]");
        yield return ("c3d-variants", "*_float.c3d", "");
        yield return ("c3d-variants", "Qualisys.c3d", "");
        yield return ("device-exports", "actigraph*", "signals: {kind: acc, from: 'column[2:4]', unit: g}");
        yield return ("device-exports", "apdm*", "signals: [{kind: acc, from: 'column[2:4]'}, {kind: gyr, from: 'column[5:7]'}]");
        yield return ("device-exports", "axivity*", "signals: {kind: gyr, from: 'column[5:7]', unit: deg/s}");
        yield return ("device-exports", "qualisys*", "");
        yield return ("device-exports", "sensor-logger*", "signals: {kind: gyr, from: [x, y, z], unit: rad/s}");
        yield return ("device-exports", "shimmer*", "signals: {kind: acc, from: 'column[2:4]'}");
        foreach (var segment in new[] { "sternum", "upper_arm", "forearm", "hand" })
        {
            yield return ("dot-arm-optical", $"{segment}.csv", sensor);
        }

        yield return ("dot-arm-optical", "markers.c3d", "");
        yield return ("drink-markerless-two-lifts", "*.trc", "");
        yield return ("emg-bursts-with-ecg", "*.mat", "signals: {kind: emg, from: EMG.channelData, unit: uV}");
        yield return ("emg-shoulder-vicon-csv", "analogs.csv", "");
        yield return ("emg-synergies-walking", "*_raw_emg.csv", $"signals: {{kind: emg, {walkingMuscles}}}");
        yield return ("emg-synergies-walking", "*_envelopes.csv", $"rate_hz: 200, signals: {{kind: envelope, {walkingMuscles}}}");
        yield return ("emg-synergies-walking", "*_V.csv", $"rate_hz: 200, signals: {{kind: envelope, {walkingMuscles}}}");
        yield return ("emg-wrist-myo-ring", "?.txt", ArmbandKeys);
        yield return ("format-delsys-csv", "emgworks*", "");
        yield return ("format-tmsi-poly5", "EMG_*", "");
        yield return ("hdemg-forearm-flexemg", "00*.mat", "rate_hz: 1000, signals: {kind: emg_array, from: 'raw[1:64]', unit: counts}");
        yield return ("movella-dot-csv", "*.csv", sensor);
        yield return ("opensim-formats", "gait*.trc", "");
        yield return ("opensim-formats", "*.mot", "");
        yield return ("qmt-full-body-imu", "*.mat", Each(
            "upper_back head upper_arm_left forearm_left hand_left upper_arm_right forearm_right hand_right foot_left foot_right",
            name => Inertial(name, $"{name}.")));
        yield return ("trigno-arm-optical", "*_sensors.csv", Each("sternum upper_arm forearm", Quaternion));
        yield return ("xsens-awinda-npose", "example*.csv", sensor);
        yield return ("xsens-mt-manager-txt", "MT_012005D6*.txt", $"{sensor}, rate_hz: 100");
    }
}
