using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Kinematics.Measures;

internal sealed class MeasuresStep : IStep
{
    // A posture is told by Bhagubai's eight angles, unless the task lists its own.
    private static readonly string[] NotOfAPosture = ["trunk_flexion", "shoulder_elevation", "shoulder_rotation"];

    public StepDefinition Definition => KinematicsSteps.Measures;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var (settings, output, details) = (context.Settings.Kinematics, new StepOutput(), new MovementDetails());
        var found = await context.OutputOfAsync(KinematicsSteps.Angles, cancellation);
        if (found.SeriesNamed("angles") is { } series)
        {
            var recorded = await LoadAsync(context, found, TimeGrid.Of(series), cancellation);
            var movements = context.Trials.Where(trial => !trial.IsCalibration)
                .Select(trial => new TrialMovement(recorded, trial, settings.Tasks.GetValueOrDefault(trial.Task) ?? new(), output))
                .ToList();
            foreach (var brief in movements.Where(movement => movement.Run.Length < 3))
            {
                output.AddCheck("Trials", Verdict.Doubtful, $"{brief.Trial.Task} {brief.Trial.Repetition} has no angles to measure.",
                    "Check that its event lies within the movement signals.");
            }

            movements.RemoveAll(movement => movement.Run.Length < 3);
            CheckDirections(movements, output);
            Measure(movements, [.. TrialMovement.DefaultAngles(found.DetailsAs<JointAngleDetails>().GivenAngles)], settings, output);
            details.Trials.Add(movements.Select(movement => movement.Summary));
            details.Means.Add(movements.Where(movement => settings.MeanCurves.Enabled && movement.Summary.MainAngle != "")
                .GroupBy(movement => movement.Condition).Select(alike => MeanMeasures.Add([.. alike], settings.MeanCurves, output))
                .OfType<MeanMovement>());
            CheckNames(movements, series, output);
            CheckPoles(output);
            if (recorded.IsFiltered)
            {
                output.Methods.Add($"Angles were low-passed at {recorded.CutoffHz} Hz (Butterworth, order 2, forwards and backwards) "
                    + "before they were measured.");
            }
        }

        output.Details = Any.Pack(details);
        return output;
    }

    private static async Task<RecordedMovement> LoadAsync(
        StepContext context, StepOutput found, TimeGrid grid, CancellationToken cancellation)
    {
        var channels = new Dictionary<string, double[]>();
        foreach (var series in found.Series.Where(series => series.Name is "angles" or "positions"))
        {
            foreach (var (name, values) in series.Channels.Zip(await context.Store.LoadAsync(series, cancellation)))
            {
                channels.TryAdd(name, values);
            }
        }

        double[]? force = null;
        foreach (var gauge in context.Recording.Signals)
        {
            var values = grid.Resample(gauge, (await context.Store.LoadAsync(gauge, cancellation))[0]);
            force = force is null ? values : [.. force.Zip(values, (sum, value) => sum + value)];
        }

        var doubts = found.DetailsAs<JointAngleDetails>().Doubts.ToLookup(doubt => doubt.Angle);
        return new RecordedMovement(grid, channels, doubts, force, context.Settings.Kinematics.AngleCutoffHz);
    }

    private static void Measure(List<TrialMovement> movements, IList<string> defaultAngles, KinematicsSettings settings, StepOutput output)
    {
        var couplings = new List<(string Task, double[] Angles)>();
        foreach (var movement in movements)
        {
            var angles = (movement.Task.Angles.Count > 0 ? movement.Task.Angles : defaultAngles).Distinct().Where(movement.Has).ToList();
            movement.Add("duration", "movement", "s", movement.DurationS, movement.FlagsOf(movement.Task.CropAngle));
            angles.ForEach(angle => CurveMeasures.AddRangeAndPeak(movement, angle, settings.Detrend));
            AddPostures(movement, movement.Task.Angles.Count > 0 ? angles : angles.Except(NotOfAPosture), settings.ToleranceDeg);
            CurveMeasures.AddSmoothnessAndPath(movement);
            CurveMeasures.AddTrunkCompensation(movement);
            if (CurveMeasures.AddCoupling(movement, settings.Coupling) is { } steps)
            {
                couplings.Add((movement.Trial.Task, steps));
            }
        }

        Table[] tables = [MovementTables.CouplingAngles(couplings), MovementTables.Moments(movements)];
        output.Tables.Add(tables.Where(table => table.Rows.Count > 0));
    }

    private static void AddPostures(TrialMovement movement, IEnumerable<string> angles, double toleranceDeg)
    {
        var withTargets = angles.Union(movement.Task.TargetsDeg.Keys.Where(movement.Has)).ToList();
        if (movement.Task.Events == MovementEvents.Hold)
        {
            HoldMeasures.Add(movement, withTargets, toleranceDeg);
        }
        else if (movement.Task.Events == MovementEvents.Grasp)
        {
            GraspMeasures.Add(movement, withTargets);
        }
    }

    /// <summary>A set that began at the far end has its outward and return strokes swapped.</summary>
    private static void CheckDirections(List<TrialMovement> movements, StepOutput output)
    {
        var reversed = movements.FindAll(movement => movement.Summary.MainAngle is { Length: > 0 } main && movement.Task.Direction switch
        {
            AngleDirection.Rising => movement[main][^1] < movement[main][0],
            AngleDirection.Falling => movement[main][^1] > movement[main][0],
            _ => false,
        });
        reversed.ForEach(movement => movement.Trial.Flags.Add("wrong_direction"));
        foreach (var task in reversed.GroupBy(movement => movement.Trial.Task))
        {
            output.AddCheck("Trials", Verdict.Bad,
                $"{task.First().Task.MainAngle} goes the wrong way in {task.Count()} repetition(s) of {task.Key}.",
                "Let each set's event begin at the starting position, and check the recording's side.");
        }
    }

    private static void CheckPoles(StepOutput output)
    {
        var locked = output.Outcomes.Where(
            outcome => outcome.Key is { Measure: "range_of_motion", Target: "shoulder_flexion" or "shoulder_abduction" }
            && outcome.Flags.Contains("gimbal_lock"));
        foreach (var key in locked.Select(outcome => outcome.Key).DistinctBy(key => key.Task))
        {
            output.AddCheck(
                "Angles", Verdict.Doubtful, $"In {key.Task}, the arm points where its form of {key.Target} is not well defined.",
                $"Choose another in kinematics.shoulder_forms.{key.Task}, or use shoulder_elevation.");
        }
    }

    private static void CheckNames(List<TrialMovement> movements, Signal series, StepOutput output)
    {
        var lacking = movements.Select(movement => movement.Task)
            .SelectMany(task => task.Angles.Concat([task.MainAngle, task.CropAngle, task.CouplingProximal]))
            .Where(angle => angle != "").Except(series.Channels).ToList();
        if (lacking.Count > 0)
        {
            output.AddCheck("Angles", Verdict.Doubtful,
                $"The tasks need {string.Join(", ", lacking)}, but the recording has {string.Join(", ", series.Channels)}.",
                "Name its signals as the protocol does, or change kinematics.tasks.");
        }
    }
}
