using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Drinking;
using Biomech.Kinematics.Measures;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Kinematics.Steps;

internal sealed class MeasuresStep : IStep
{
    public StepDefinition Definition => KinematicsSteps.Measures;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var anglesOutput = await context.OutputOfAsync(KinematicsSteps.Angles, cancellation);
        if (anglesOutput.SeriesNamed("angles") is not { } angles)
        {
            return new StepOutput { Details = Any.Pack(new MovementDetails()) };
        }

        var settings = context.Settings.Kinematics;
        var angleDetails = anglesOutput.DetailsAs<JointAngleDetails>();
        var grid = TimeGrid.Of(angles);
        var recorded = new RecordedMovement(
            grid,
            await LoadChannelsAsync(context.Store, anglesOutput, cancellation),
            angleDetails.Doubts.ToLookup(doubt => doubt.Angle),
            await LoadSummedForceAsync(context, grid, cancellation),
            settings.AngleCutoffHz);
        var movements = MeasuredTrials.Of(context.Trials)
            .Where(trial => !Attempts.Holds(trial, settings.DrinkingTask))
            .Concat(await CompleteDrinksAsync(context, cancellation))
            .Select(trial => new TrialMovement(recorded, trial, settings.Tasks.GetValueOrDefault(trial.Task) ?? new()))
            .ToList();

        var output = new StepOutput();
        MovementChecks.CheckLengths(movements, output);
        movements.RemoveAll(movement => !movement.IsMeasurable);
        MovementChecks.CheckDirections(movements, output);

        var measuredAngles = new MeasuredAngles(angleDetails.GivenAngles);
        var trials = movements.ConvertAll(movement => new TrialRecorder(movement, output));
        trials.ForEach(trial => MeasureTrial(trial, measuredAngles, settings));
        var means = MeasureSets(movements, settings.MeanCurves, output);

        MovementChecks.CheckAngleNames(movements, angles, output);
        MovementChecks.CheckShoulderForms(output);
        Table[] tables = [MovementTables.CouplingAngles(trials), MovementTables.Moments(trials)];
        output.Tables.Add(tables.Where(table => table.Rows.Count > 0));
        if (recorded.IsFiltered)
        {
            output.Describe($"Angles were low-passed at {recorded.CutoffHz} Hz "
                + $"(Butterworth, order {RecordedMovement.FilterOrder}, forwards and backwards) before they were measured.");
        }

        output.Details = Any.Pack(new MovementDetails { Trials = { trials.Select(trial => trial.Summary) }, Means = { means } });
        return output;
    }

    private static async Task<IEnumerable<Trial>> CompleteDrinksAsync(StepContext context, CancellationToken cancellation)
    {
        var found = await context.FindOutputAsync(context.UpstreamAt(StepScope.Recording), KinematicsSteps.Drinks, cancellation);
        var drinks = found?.DetailsAs<DrinkingDetails>().Drinks ?? [];
        return drinks.Where(drink => drink.IsComplete).Select(drink => drink.WithMethodLabels(drink.Trial));
    }

    private static void MeasureTrial(TrialRecorder trial, MeasuredAngles angles, KinematicsSettings settings)
    {
        // A drink has its time and its hand's path from its own step.
        var isDrink = trial.Movement.Trial.Task == settings.DrinkingTask;
        if (!isDrink)
        {
            trial.AddDuration();
        }

        foreach (var angle in angles.OverMovement(trial.Movement))
        {
            trial.AddExtremes(angle, settings.Detrend);
        }

        trial.AddPostures(angles.OfPosture(trial.Movement), settings.ToleranceDeg);
        trial.AddMainAngleSmoothness();
        if (!isDrink)
        {
            trial.AddHandPath();
            trial.AddReach(settings.Reach);
        }

        trial.AddTrunkCompensation();
        trial.AddCoordination(settings.Coupling);
    }

    private static List<MeanMovement> MeasureSets(List<TrialMovement> movements, MeanCurveSettings settings, StepOutput output)
    {
        if (!settings.Enabled)
        {
            return [];
        }

        var outcomes = new MeanCurveOutcomes(settings, output);
        var sets = movements.Where(movement => movement.HasMainAngle).GroupBy(movement => movement.Condition);
        return [.. sets.Select(repetitions => outcomes.Add([.. repetitions])).OfType<MeanMovement>()];
    }

    public static async Task<Dictionary<string, double[]>> LoadChannelsAsync(
        IChunkStore store, StepOutput anglesOutput, CancellationToken cancellation)
    {
        var channels = new Dictionary<string, double[]>();
        foreach (var series in anglesOutput.Series.Where(series => series.Name is "angles" or "positions" or RoomPoint.Series))
        {
            foreach (var (name, values) in series.Channels.Zip(await store.LoadAsync(series, cancellation)))
            {
                channels.TryAdd(name, values);
            }
        }

        return channels;
    }

    /// <summary>Null when the recording has no gauge.</summary>
    private static async Task<double[]?> LoadSummedForceAsync(StepContext context, TimeGrid grid, CancellationToken cancellation)
    {
        double[]? total = null;
        foreach (var gauge in context.Recording.Signals)
        {
            var force = grid.Resample(gauge, await context.Store.LoadChannelAsync(gauge, cancellation));
            total = total is null ? force : [.. total.Zip(force, (sum, value) => sum + value)];
        }

        return total;
    }
}
