using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Formats.Readers;
using Biomech.Formats.Yaml;
using Biomech.Kinematics.Angles;
using Biomech.Testing;

namespace Biomech.Kinematics.Tests.RealArms;

/// <summary>How an angle differs from its optical reference, in degrees.</summary>
internal sealed record AngleScore(string Trial, string Angle, double RmsDeg,
    double WithoutOffsetDeg, double RangeErrorDeg, string[] Flags)
{
    /// <summary>Flexion and rotation are left out above 60° of abduction, where the reference has its pole.</summary>
    public static AngleScore Of(string trial, string angle, AngleAnalysis analysis,
        Dictionary<string, double[]> reference, double fromS = 0)
    {
        var (grid, ours) = (analysis.Series.Grid, analysis.Series.Angles[angle]);
        var pairs = reference["time_s"].Index()
            .Where(row => row.Item >= Math.Max(fromS, grid.StartS) && row.Item <= grid.TimeOf(grid.Length - 1))
            .Where(row => angle is not ("shoulder_flexion" or "shoulder_rotation")
            || reference["shoulder_abduction"][row.Index] <= 60)
            .Select(row =>
            (Ours: ours[(int)Math.Round((row.Item - grid.StartS) * grid.RateHz)], Theirs: reference[angle][row.Index]))
            .Where(pair => double.IsFinite(pair.Ours - pair.Theirs))
            .ToList();
        var errors = pairs.ConvertAll(pair => Math.IEEERemainder(pair.Ours - pair.Theirs, 360));
        var offset = errors.Average();
        var rangeError = pairs.Max(pair => pair.Ours) - pairs.Min(pair =>
            pair.Ours) - pairs.Max(pair => pair.Theirs) + pairs.Min(pair => pair.Theirs);
        var flags = analysis.Log.Details.Doubts.Where(doubt => doubt.Angle == angle)
            .Select(doubt => doubt.Flag).Distinct();
        return new AngleScore(
            trial, angle, Math.Sqrt(errors.Average(error => error * error)),
            Math.Sqrt(errors.Average(error => Math.Pow(error - offset, 2))), rangeError, [.. flags]);
    }
}

/// <summary>The recordings with optical references, as the angles step gets them.</summary>
internal static class PublicArms
{
    public static readonly string[] People =
        ["P001", "P003", "P005", "P007", "P009", "P011", "P013", "P016", "P018", "P020"];

    public static readonly string[] RawTrials =
    [
        "03-pronation-calibration", "04-wrist-flexion-calibration",
            "07-shoulder-flexion-calibration", "08-shoulder-abduction-calibration",
        "11-elbow-flexion", "13-shoulder-flexion", "16-wrist-flexion", "18-drinking", "19-box-off-shelf",
    ];

    public static KinematicsSettings Settings(params string[] settings) =>
        SettingsLayers.Resolve(new Recording(),
            SettingAssignments.Parse([.. settings.Select(setting => $"kinematics.{setting}")])).Kinematics;

    public static Dictionary<string, double[]> TableOf(string person, string table) =>
        new Results(SharedData.PathOf("data/trigno-arm-optical")).Columns($"{person}_{table}.csv");

    public static Dictionary<string, double[]> ReferenceOf(string trial) =>
        new Results(SharedData.PathOf($"data/dot-arm-optical/{trial}")).Columns("reference.csv");

    /// <summary>McInnes et al. (2025): the sensors' own orientations, a pose and then the full ranges.</summary>
    public static MovementRecording Person(
        string person, KinematicsSettings settings, bool hasPose = true, Side side = Side.Right)
    {
        var columns = TableOf(person, "sensors");
        var signals = new[] { "sternum", "upper_arm", "forearm" }.Select(segment =>
            Loaded(SignalKind.Orientation, segment, 100, 0, [.. "wxyz".Select(part => columns[$"{segment}_{part}"])]));
        var trials = File.ReadLines(SharedData.PathOf($"data/trigno-arm-optical/{person}_events.tsv")).Skip(1)
            .Select(line => line.Split('\t'))
            .Select(cells =>
            Trial(cells[2], Results.Number(cells[0]), Results.Number(cells[0]) + Results.Number(cells[1])));
        return new MovementRecording(
            [.. signals], [.. trials.Where(trial => hasPose || !trial.IsCalibration)], side, settings);
    }

    /// <summary>Bonfiglio's four raw sensors, with the times of the references.</summary>
    public static MovementRecording Raw(string trial, KinematicsSettings settings, Side side = Side.Right)
    {
        var files = new[] { "sternum", "upper_arm", "forearm", "hand" }
            .ToDictionary(segment => segment, segment =>
            RecordingFile.Read(SharedData.PathOf($"data/dot-arm-optical/{trial}/{segment}.csv")));
        var firstS = files.Values.Min(file => file.Clock.StartS);
        var signals =
            from file in files
            from known in file.Value.Signals
            let scale = known.Kind == SignalKind.Gyr ? Math.PI / 180 : 1
            select Loaded(known.Kind, file.Key, known.Channels[0].Timing.RateHz.Value, file.Value.Clock.StartS - firstS,
                [.. known.Channels.Select(channel => Array.ConvertAll(channel.Values, value => scale * value))]);
        return new MovementRecording(
            [.. signals], [trial == "01-n-pose" ? Trial("n-pose", 1, 4) : Trial(trial, 0, 60)], side, settings);
    }

    /// <param name="change">Gives each marker its name and points, or null to leave it out.</param>
    public static MovementRecording Markers(string trial, KinematicsSettings settings,
        Func<string, double[][], (string, double[][])?> change = null)
    {
        var signals = RecordingFile.Read(SharedData.PathOf($"data/dot-arm-optical/{trial}/markers.c3d")).Signals
            .Select(known => (known.Name, Axes: known.Channels.Select(axis =>
            Array.ConvertAll(axis.Values, mm => mm / 1000)).ToArray()))
            .Select(marker => change is null ? marker : change(marker.Name, marker.Axes))
            .OfType<(string Name, double[][] Axes)>()
            .Select(marker =>
            Loaded(SignalKind.Marker, marker.Name, 120, ReferenceOf(trial)["time_s"][0], marker.Axes));
        return new MovementRecording([.. signals], [Trial(trial, -10, 60)], Side.Right, settings);
    }

    public static LoadedSignal Loaded(
        SignalKind kind, string name, double rateHz, double startS, params double[][] channels) => new(
        new Signal { Kind = kind, Name = name, RateHz = rateHz, StartS = startS, Samples = new() { Length = channels[0].Length } },
        channels);

    public static Trial Trial(string task, double startS, double endS) =>
        new() { Task = task, Repetition = 1, StartS = startS, EndS = endS, IsCalibration = task == "n-pose" };

    public static string Warnings(this AngleAnalysis analysis) =>
        string.Join('\n', analysis.Log.Checks.Where(check => check.Verdict != Verdict.Good)
            .Select(check => $"{check.Finding} {check.Remedy}"));
}
