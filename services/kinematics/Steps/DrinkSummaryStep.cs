using Biomech.Contracts.Design;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Google.Protobuf.Collections;
using Google.Protobuf.WellKnownTypes;
using MathNet.Numerics.Statistics;

namespace Biomech.Kinematics.Steps;

/// <summary>Many labs record each drink in a file of its own, so drinks are counted and averaged over a participant's recordings.</summary>
internal sealed class DrinkSummaryStep : IStep
{
    public StepDefinition Definition => KinematicsSteps.DrinkSummary;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var recordings = new List<Drinks>();
        foreach (var input in context.Input.Recordings)
        {
            if (await context.FindOutputAsync(input.Upstream, KinematicsSteps.Drinks, cancellation) is { Outcomes.Count: > 0 } found)
            {
                recordings.Add(new Drinks(input.Recording, found.Outcomes, found.DetailsAs<DrinkingDetails>()));
            }
        }

        var summary = new DrinkingSummary { Means = { Means(recordings) } };
        var output = new StepOutput { Details = Any.Pack(summary) };
        if (recordings.Count > 0)
        {
            output.Tables.Add(TableOf(summary));
            CheckCounts(recordings, context.Settings.Kinematics.Drinking.LeastDrinks, output);
            CheckSetups(recordings, output);
        }

        return output;
    }

    private static IEnumerable<DrinkingMean> Means(List<Drinks> recordings) =>
        from recording in recordings
        from outcome in recording.Outcomes
        where outcome.Key.Repetition > 0 && outcome.HasValue
        let key = new OutcomeKey(outcome.Key) { Repetition = 0, Labels = { recording.LabelsBeside(outcome.Key.Labels) } }
        group outcome by (recording.Arm, key) into drinks
        select MeanOf(drinks.Key.Arm, drinks.Key.key, [.. drinks]);

    private static DrinkingMean MeanOf(string arm, OutcomeKey key, List<Outcome> drinks)
    {
        var (mean, sd) = drinks.Select(drink => drink.Value).MeanStandardDeviation();
        var flags = drinks.SelectMany(drink => drink.Flags).Distinct().Order(StringComparer.Ordinal);
        var summed = new DrinkingMean { Key = key, Arm = arm, Count = drinks.Count, Mean = mean, Flags = { flags } };
        if (double.IsFinite(sd))
        {
            summed.Sd = sd;
        }

        return summed;
    }

    private static Table TableOf(DrinkingSummary summary)
    {
        var table = new Table("drinking_means", "arm", "task", "labels", "measure", "target", "unit", "n", "mean", "sd", "flags");
        foreach (var mean in summary.Means)
        {
            var key = mean.Key;
            table.Add(mean.Arm, key.Task, key.Labels.InWords(), key.Measure, key.Target, key.Unit,
                mean.Count, mean.Mean, mean.HasSd ? mean.Sd : null, string.Join(';', mean.Flags));
        }

        return table;
    }

    private static void CheckCounts(List<Drinks> recordings, int least, StepOutput output)
    {
        var visits =
            from recording in recordings
            from drink in recording.Details.Drinks
            let own = drink.WithMethodLabels(drink.Trial).Labels
            group drink by (recording.Arm, Labels: own.Concat(recording.LabelsBeside(own)).InWords());
        foreach (var visit in visits)
        {
            var complete = visit.Count(drink => drink.IsComplete);
            if (complete < least)
            {
                output.AddCheck(DrinkChecks.Topic, Verdict.Doubtful,
                    $"{$"The {visit.Key.Arm}".TrimEnd()} arm has {complete} measured drink(s) ({visit.Key.Labels}), and a mean of "
                        + $"fewer than {least} trials is unsteady.",
                    "Record more drinks, or read its values with care.");
            }
        }
    }

    private static void CheckSetups(List<Drinks> recordings, StepOutput output)
    {
        if (recordings.DistinctBy(recording => recording.Details.Setup).ToList() is [var first, var second, ..])
        {
            output.AddCheck(DrinkChecks.Topic, Verdict.Doubtful,
                $"The set-up of {first.Recording.Id} ('{first.Details.Setup}') is not that of "
                    + $"{second.Recording.Id} ('{second.Details.Setup}').",
                "Seat, cup and target change the times and the trunk's displacement, so compare these recordings with care.");
        }
    }

    private sealed record Drinks(Recording Recording, IReadOnlyList<Outcome> Outcomes, DrinkingDetails Details)
    {
        public string Arm => StudyDesign.ArmOrSideOf(Recording);

        /// <summary>The recording's labels, but for those that a trial overrules.</summary>
        public Dictionary<string, string> LabelsBeside(MapField<string, string> own) =>
            Recording.Labels.Where(label => !own.ContainsKey(label.Key)).ToDictionary();
    }
}
