using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Kinematics.Calibration;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;
using Biomech.Kinematics.Sensors;
using Biomech.Numerics;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Kinematics.Angles;

/// <summary>Where several sources give one angle, a ready-made one wins over the sensors', and theirs over the markers'.</summary>
internal sealed class AnglesStep : IStep
{
    public StepDefinition Definition => KinematicsSteps.Angles;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var (signals, settings, log) = (context.Recording.Signals, context.Settings.Kinematics, new QualityLog());
        var timed = signals.Where(signal => signal.Kind is not (SignalKind.Acc or SignalKind.Mag)).ToList();
        if (timed.Count == 0)
        {
            throw new BadInputException("Its movement signals could not be put on the first clock; see the synchronizer's warning.");
        }

        var grid = TimeGrid.Spanning(timed.Any(signal => signal.Kind == SignalKind.Gyr)
            ? timed.FindAll(signal => signal.Kind == SignalKind.Gyr)
            : timed);
        var (series, forms) = (new AngleSeries(grid, log), Forms(grid, settings, context.Trials));
        foreach (var signal in signals.Where(signal => signal.Kind == SignalKind.Angle))
        {
            var values = grid.Resample(signal, Differences.UnwrapDegrees((await context.Store.LoadAsync(signal, cancellation))[0]));
            log.FlagGapsOf(signal.Name, signal);
            series.Add(signal.Name, [signal.Name], at => values[at]);
            log.Details.GivenAngles.Add(signal.Name);
        }

        var sensors = new List<Sensor>();
        var inertial = signals.Where(SensorLoader.IsInertial).GroupBy(signal => signal.Name).ToList();
        foreach (var own in inertial)
        {
            var sensor = await new SensorLoader(context.Store, grid, settings, context.Trials, log)
                .LoadAsync(own.Key, [.. own], cancellation);
            sensors.AddRange(sensor is null ? [] : [sensor]);
        }

        AddSensorAngles(context, sensors, [.. inertial.Select(own => own.Key).Intersect(Segments.All)], forms, series, log);
        if (signals.Where(signal => signal.Kind == SignalKind.Marker).ToList() is { Count: > 0 } markers)
        {
            await new MarkerAngles(context.Store, markers, context.Recording.Side, series, log)
                .AddAllAsync(settings.Markers, forms, cancellation);
        }

        await SaveAsync("orientations", "", [.. sensors.SelectMany(Columns)]);
        await SaveAsync("angles", "deg", [.. series.Angles.Select(angle => (angle.Key, angle.Value))]);
        await SaveAsync("positions", "m", [.. series.Positions.Select(axis => (axis.Key, axis.Value))]);
        AddDriftComparison(grid, sensors.FirstOrDefault(sensor => sensor.Name == Segments.Forearm) ?? sensors.FirstOrDefault(),
            log.Details);
        log.Output.Details = Any.Pack(log.Details);
        return log.Output;

        async Task SaveAsync(string name, string unit, List<(string, double[])> channels)
        {
            if (channels.Count > 0)
            {
                log.Output.Series.Add(
                    await context.Store.SaveSeriesAsync(name, unit, (grid.StartS, grid.RateHz), channels, cancellation));
            }
        }
    }

    /// <summary>Each sample takes the form of the nearest trial, so that no form changes during or just beside a movement.</summary>
    private static ShoulderForm[] Forms(TimeGrid grid, KinematicsSettings settings, IReadOnlyList<Trial> trials)
    {
        var (forms, reachedS) = (Enumerable.Repeat(settings.ShoulderForm, grid.Length).ToArray(), double.MinValue);
        foreach (var trial in trials.Where(trial => trial.Task != "n-pose"))
        {
            // Calibration poses lie on the poles of the other forms.
            var form = trial.IsCalibration
                ? ShoulderForm.OutOfPlane
                : settings.ShoulderForms.GetValueOrDefault(trial.Task, settings.ShoulderForm);
            forms.AsSpan(grid.IndexAt(Math.Min(trial.StartS, (reachedS + trial.StartS) / 2))).Fill(form);
            reachedS = trial.EndS;
        }

        // A trial keeps its form even around calibration items that lie inside it.
        foreach (var trial in trials.Where(trial => !trial.IsCalibration))
        {
            forms.AsSpan(grid.RunOf(trial).Range).Fill(settings.ShoulderForms.GetValueOrDefault(trial.Task, settings.ShoulderForm));
        }

        return forms;
    }

    /// <param name="segments">Those that carried a sensor, usable or not.</param>
    private static void AddSensorAngles(
        StepContext context, List<Sensor> sensors, List<string> segments, ShoulderForm[] forms, AngleSeries series, QualityLog log)
    {
        var (settings, side) = (context.Settings.Kinematics, context.Recording.Side);
        var worn = Segments.All.SelectMany(segment => sensors.Where(sensor => sensor.Name == segment)).ToList();
        var alignment = worn.Count == 0
            ? Alignment.None
            : new Calibrator(series.Grid, settings, context.Trials, side, log).Calibrate(worn);
        var tracks = new SegmentTracks(series.Grid, worn, alignment, log)
            .Build(constrain: settings is { JointConstraints: true, Orientation: OrientationMethod.Auto });
        var asLeft = segments.ToDictionary(segment => segment, segment => tracks.TryGetValue(segment, out var track)
            ? side == Side.Right ? Array.ConvertAll(track, one => one.Mirrored) : track
            : [.. Enumerable.Repeat(Quat.Missing, series.Grid.Length)]);
        new SensorAngles(asLeft, settings, series).AddAll(forms, context.Trials);
        foreach (var (proximal, distal) in
            Segments.Joints.Where(joint => segments.Contains(joint.Distal) && !segments.Contains(joint.Proximal)))
        {
            log.Output.AddCheck(
                "Sensors", Verdict.Doubtful, $"No sensor is named {proximal}, so the joint between it and {distal} has no angles.",
                $"If one was worn there, name it {proximal}.");
        }

        if (alignment.Mountings.Count > 0 && series.Angles.ContainsKey(ArmAngles.ShoulderFlexion))
        {
            var used = context.Trials.Where(trial => !trial.IsCalibration).Select(trial => trial.Task).Distinct()
                .Order(StringComparer.Ordinal).GroupBy(task => settings.ShoulderForms.GetValueOrDefault(task, settings.ShoulderForm))
                .Select(tasks => $"the {SettingNames.Of(tasks.Key)} form ({string.Join(", ", tasks)})");
            log.Output.Describe(settings.CardanAsPrinted
                ? "Joint angles were taken in the sequence z-y-x (Getrouw)."
                : $"The shoulder's angles took {string.Join(" and ", used)}; elbow and wrist were "
                    + "decomposed flexion first (Wu et al. 2005).");
        }
    }

    /// <summary>In single precision, which is ample and halves the largest series in the store.</summary>
    private static IEnumerable<(string, double[])> Columns(Sensor sensor) =>
    [
        ($"{sensor.Name}.w", Array.ConvertAll<Quat, double>(sensor.Orientations, one => (float)one.W)),
        ($"{sensor.Name}.x", Array.ConvertAll<Quat, double>(sensor.Orientations, one => (float)one.X)),
        ($"{sensor.Name}.y", Array.ConvertAll<Quat, double>(sensor.Orientations, one => (float)one.Y)),
        ($"{sensor.Name}.z", Array.ConvertAll<Quat, double>(sensor.Orientations, one => (float)one.Z)),
    ];

    private static void AddDriftComparison(TimeGrid grid, Sensor? sensor, JointAngleDetails details)
    {
        if (sensor?.Samples.KnownRuns() is not [var run, ..])
        {
            return;
        }

        var (start, integrated) = (sensor.Orientations[run.Start], CausalFilters.RunStrapdown(sensor.Samples.Part(run), [], null));
        double[][] Turns(IEnumerable<Quat> sinceStart) => Vec3.Unzip(
            [.. sinceStart.Where((_, index) => index % (1 + (run.Length / 150)) == 0)
                .Select(turn => 180 / Math.PI * (start * turn.RotationVector))]);
        details.IntegratedTurn.Add(grid.ThumbnailsOf(sensor.Name, run, Turns(integrated.Select(now => integrated[0].Inverse * now))));
        details.EstimatedTurn.Add(
            grid.ThumbnailsOf(sensor.Name, run, Turns(sensor.Orientations[run.Range].Select(now => start.Inverse * now))));
    }
}
