using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Drinking;
using Biomech.Kinematics.Measures;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Kinematics.Steps;

internal sealed class DrinksStep : IStep
{
    // A central difference needs this many.
    private const int MinSamples = 3;

    public StepDefinition Definition => KinematicsSteps.Drinks;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var settings = context.Settings.Kinematics;
        var angles = await context.OutputOfAsync(KinematicsSteps.Angles, cancellation);
        var details = new DrinkingDetails { Setup = DrinkingText.Setup(settings.Drinking.Setup) };
        var output = new StepOutput { Details = Any.Pack(details) };
        var measured = MeasuredTrials.Of(context.Trials).ToList();
        if (!measured.Exists(trial => Attempts.Holds(trial, settings.DrinkingTask)))
        {
            DrinkChecks.CheckTasks(measured, settings.DrinkingTask, output);
            return output;
        }

        if (angles.SeriesNamed(RoomPoint.Series) is not { Samples.Length: >= MinSamples } room)
        {
            DrinkChecks.ReportNoHand(output);
            return output;
        }

        var angleDetails = angles.DetailsAs<JointAngleDetails>();
        var grid = TimeGrid.Of(room);
        var channels = await MeasuresStep.LoadChannelsAsync(context.Store, angles, cancellation);
        var doubts = angleDetails.Doubts.ToLookup(doubt => doubt.Angle);
        var recording = new DrinkingRecording(new RecordedMovement(grid, channels, doubts, Force: null, settings.Drinking.CutoffHz));
        DrinkChecks.CheckRule(settings.Drinking.Rule, recording.Paths, output);

        var attempts = new Attempts(grid, new DrinkFinder(recording.Paths.Hand, settings.Drinking), settings.DrinkingTask);
        var trials = attempts.In(context.Trials);
        await ApplyEditsAsync(context, trials, output, cancellation);
        var finder = new PhaseFinder(recording.Paths, settings.Drinking, settings.Reach);
        var found = trials.ConvertAll(attempt => finder.Find(grid.RunOf(attempt), attempts.MarksOf(attempt)));
        foreach (var (attempt, own) in trials.Zip(found))
        {
            var phases = finder.AmongItsLike(own, found.Where((_, other) => trials[other].Labels.Equals(attempt.Labels)));
            var drink = DrinkOf(attempt, phases, grid, angleDetails.RoomSource);
            details.Drinks.Add(drink);
            new DrinkOutcomes(recording, drink.WithMethodLabels(attempt), phases, output).AddAll(settings.Reach);
            output.Describe(DrinkingText.Rule(phases.Rule, settings.Drinking, settings.Reach));
        }

        AddCounts(details.Drinks, output);
        DrinkChecks.CheckDrinks(details.Drinks, output);
        output.Describe(DrinkingText.Path(angleDetails.RoomSource, settings.Drinking.CutoffHz));
        output.Describe(ReachOutcomes.UnitsInWords(settings.Reach));
        output.Describe($"The set-up of the drinking task was {(details.Setup == "" ? "not stated" : $"stated as {details.Setup}")}.");
        output.Tables.Add(TableOf(details));
        output.Details = Any.Pack(details);
        var hand = recording.Paths.Hand;
        double[] speedMPerS = [.. hand.SpeedMPerS.Select((speed, index) => hand.IsHiddenAt(index) ? double.NaN : (float)speed)];
        output.Series.Add(await context.Store.SaveSeriesAsync(
            DrinkingColumns.HandSpeed, MeasureUnits.MetresPerSecond, (grid.StartS, grid.RateHz),
            [(DrinkingColumns.HandSpeed, speedMPerS)], cancellation));
        return output;
    }

    /// <summary>The synchronizer has applied the edits of the drinks that have events.</summary>
    private static async Task ApplyEditsAsync(StepContext context, List<Trial> trials, StepOutput output, CancellationToken cancellation)
    {
        var timeline = await context.FindOutputAsync(context.UpstreamAt(StepScope.Recording), SynchronizerSteps.Timeline, cancellation);
        foreach (var edit in timeline?.DetailsAs<TimelineDetails>().LaterEdits ?? [])
        {
            output.AddEdit(edit, edit.ApplyTo(trials));
        }
    }

    private static Drink DrinkOf(Trial attempt, DrinkPhases phases, TimeGrid grid, string measuredBy)
    {
        var trial = attempt.Clone();
        trial.Flags.Add(phases.AllFlags.Select(flag => flag.Name).Except(attempt.Flags));
        foreach (var (mark, boundary) in DrinkingMarks.Boundaries.Zip(phases.Boundaries))
        {
            if (boundary.IsKnown)
            {
                trial.MarksS[mark] = grid.TimeOf(boundary.Index);
            }
        }

        return new Drink
        {
            Trial = trial,
            IsComplete = phases.IsComplete,
            MethodLabels = { [DrinkingColumns.PhaseRule] = SettingNames.Of(phases.Rule), [DrinkingColumns.MeasuredBy] = measuredBy },
        };
    }

    private static void AddCounts(IEnumerable<Drink> drinks, StepOutput output)
    {
        foreach (var alike in drinks.GroupBy(drink => drink.WithMethodLabels(drink.Trial).Labels.InWords()))
        {
            var first = alike.First().WithMethodLabels(alike.First().Trial);
            output.AddOutcome(DrinkingMeasures.DrinkCount, first.PlaceOfSet(DrinkingTargets.Attempted), alike.Count());
            output.AddOutcome(DrinkingMeasures.DrinkCount, first.PlaceOfSet(DrinkingTargets.Completed), alike.Count(own => own.IsComplete));
        }
    }

    private static Table TableOf(DrinkingDetails details)
    {
        var table = new Table("drinks", "task", "repetition", "labels", "start_s", "end_s", "onset_s", "forward_transport_start_s",
            "drinking_start_s", "back_transport_start_s", "returning_start_s", "offset_s", "phase_rule", "measured_by", "flags", "setup");
        foreach (var drink in details.Drinks)
        {
            var trial = drink.Trial;
            table.Add(
            [
                trial.Task, trial.Repetition, trial.Labels.InWords(), trial.StartS, trial.EndS,
                .. DrinkingMarks.Boundaries.Select(mark => trial.MarksS.GetValueOrDefault(mark, double.NaN)),
                drink.MethodLabels[DrinkingColumns.PhaseRule], drink.MethodLabels[DrinkingColumns.MeasuredBy],
                string.Join(';', trial.Flags), details.Setup,
            ]);
        }

        return table;
    }
}
