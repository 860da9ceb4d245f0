using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Evidence;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Sensors;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Kinematics.Steps;

internal sealed class AnglesStep : IStep
{
    public StepDefinition Definition => KinematicsSteps.Angles;

    public static async Task<MovementRecording> LoadAsync(
        RecordingInput input, IChunkStore store, CancellationToken cancellation)
    {
        var signals = new List<LoadedSignal>();
        foreach (var signal in input.Recording.Signals)
        {
            signals.Add(new LoadedSignal(signal, await store.LoadAsync(signal, cancellation)));
        }

        return new MovementRecording(signals, input.Trials, input.Recording.Side, input.Settings.Kinematics);
    }

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var input = context.Input.Recordings.Single();
        var recording = await LoadAsync(input, context.Store, cancellation);
        var calibrations = new List<MovementRecording>();
        foreach (var calibration in input.Calibrations)
        {
            calibrations.Add(await LoadAsync(calibration, context.Store, cancellation));
        }

        var analysis = new AngleAnalysis(recording, calibrations, ArmNorms.Adults);

        var output = new StepOutput { Tables = { Tables(analysis) }, Details = Any.Pack(DetailsOf(analysis)) };
        analysis.Log.Checks.ForEach(check => output.AddCheck(check.Topic, check.Verdict, check.Finding, check.Remedy));
        analysis.Log.Methods.ForEach(output.Describe);
        (string Name, string Unit, List<(string, double[])> Channels)[] series =
        [
            ("orientations", "", [.. analysis.Sensors.SelectMany(OrientationColumns)]),
            ("angles", "deg", [.. analysis.Series.Angles.Select(angle => (angle.Key, angle.Value))]),
            ("positions", "m", [.. analysis.Series.Positions.Select(axis => (axis.Key, axis.Value))]),
            (RoomPoint.Series, "m", [.. analysis.Room.Channels.Select(axis => (axis.Key, axis.Value))]),
        ];
        var times = (recording.Grid.StartS, recording.Grid.RateHz);
        foreach (var (name, unit, channels) in series.Where(own => own.Channels.Count > 0))
        {
            output.Series.Add(await context.Store.SaveSeriesAsync(name, unit, times, channels, cancellation));
        }

        return output;
    }

    private static JointAngleDetails DetailsOf(AngleAnalysis analysis)
    {
        var details = analysis.Log.Details;
        if ((analysis.Sensors.Find(sensor => sensor.Name == Segments.Forearm) ?? analysis.Sensors.FirstOrDefault()) is { } example)
        {
            var (integrated, estimated) = DriftComparison.Of(example, analysis.Series.Grid);
            details.IntegratedTurn.Add(integrated);
            details.EstimatedTurn.Add(estimated);
        }

        return details;
    }

    private static IEnumerable<Table> Tables(AngleAnalysis analysis)
    {
        var uncertainty = new Table("angle_uncertainty", "task", "repetition",
            "start_s", "angle", "sd_deg", "sd_without_offset_deg");
        foreach (var (trial, angle, sdDeg, shapeSdDeg) in analysis.Uncertainties)
        {
            uncertainty.Add(trial.Task, trial.Repetition, trial.StartS,
                angle.Name, Math.Round(sdDeg, 1), Math.Round(shapeSdDeg, 1));
        }

        var forms = new Table("shoulder_forms", "task", "repetition", "start_s", "form");
        foreach (var (trial, form) in analysis.Series.Forms?.OfTrials ?? [])
        {
            forms.Add(trial.Task, trial.Repetition, trial.StartS, SettingNames.Of(form));
        }

        return new[] { uncertainty, forms }.Where(table => table.Rows.Count > 0);
    }

    /// <summary>In single precision, which is ample and halves the largest series in the store.</summary>
    private static IEnumerable<(string, double[])> OrientationColumns(Sensor sensor)
    {
        var orientations = sensor.OrientationsToNorth();
        (string, double[]) Column(char part, Func<Quat, double> valueOf) =>
            ($"{sensor.Name}.{part}",
                Array.ConvertAll<Quat, double>(orientations, orientation => (float)valueOf(orientation)));
        return [Column('w', turn => turn.W), Column('x', turn => turn.X),
            Column('y', turn => turn.Y), Column('z', turn => turn.Z)];
    }
}
