using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Numerics;
using Biomech.SourceSeparation.Muscles;

namespace Biomech.SourceSeparation.Steps;

/// <summary>Puts the matching of components to muscles into outcomes, checks and words.</summary>
internal static class IdentificationFindings
{
    private const string Topic = "Muscle identification";

    public static void ReportUnmatched(StepOutput output, IdentifiedMuscle match, bool isExpected)
    {
        match.Flags.Add(SourceFlags.NoComponent);
        output.AddOutcome(SourceMeasures.R, WholeRun.PlaceOf(match.Name), double.NaN, match.Flags);
        if (isExpected)
        {
            output.AddCheck(Topic, Verdict.Bad,
                $"{match.Name} has no component, because there are fewer components than muscles.",
                "Use more channels, or raise source-separation.components.");
        }
        else
        {
            output.AddCheck(Topic, Verdict.Bad,
                $"{match.Name} has no component, because none of its tasks was performed.",
                "Check the events against source-separation.muscles.");
        }
    }

    /// <param name="rival">The muscle that holds this one's first choice.</param>
    public static void ReportMatch(
        StepOutput output, IdentifiedMuscle match, ComponentStatus status, string? rival, MuscleMatchingSettings settings)
    {
        void AddFlag(Flag flag, string finding, string remedy)
        {
            match.Flags.Add(flag);
            output.AddCheck(Topic, Verdict.Doubtful, finding, remedy);
        }

        var name = SeparationFindings.NameOf(match.Component);
        if (match.Candidates[0].Component != match.Component)
        {
            AddFlag(SourceFlags.ComponentConflict,
                $"{match.Name} and {rival} both matched {SeparationFindings.NameOf(match.Candidates[0].Component)} best; "
                + $"{match.Name} took {name}, which scores {-match.Margin:0.000} less.",
                "Their expected patterns overlap; compare the components' weights around the limb.");
        }

        if (match.R < settings.MinR)
        {
            AddFlag(SourceFlags.WeakMatch,
                $"The component most consistent with {match.Name}, {name}, reaches only r = {match.R:0.00}, below {settings.MinR}.",
                "Do not take it for that muscle.");
        }

        if (status == ComponentStatus.Unidentifiable)
        {
            AddFlag(SourceFlags.UnidentifiableComponent,
                $"{name}, chosen for {match.Name}, is one that the separator cannot tell from others.",
                "It may be any mixture of them; try another source-separation.method.");
        }

        var place = WholeRun.PlaceOf(match.Name);
        output.AddOutcome(SourceMeasures.R, place, match.R, match.Flags);
        output.AddOutcome(SourceMeasures.MatchMargin, place, match.Margin, match.Flags);
    }

    public static void ReportScores(StepOutput output, IdentifiedMuscle match, SampleScoring scoring, RunDesign design, float[] component)
    {
        var flags = match.Flags.ToList();
        if (!scoring.HasRest)
        {
            flags.Add(SourceFlags.NoRest);
        }

        output.AddOutcome(SourceMeasures.ActivationThreshold, WholeRun.PlaceOf(match.Name), scoring.Threshold, flags);
        foreach (var condition in ThresholdCondition.All(scoring.Threshold))
        {
            ReportCondition(output, match, scoring, condition);
        }

        foreach (var trial in design.Contractions)
        {
            var kurtosis = Kurtosis.Excess(Array.ConvertAll(component[design.SamplesOf(trial)], sample => (double)sample));
            output.AddOutcome(SourceMeasures.SourceKurtosis, trial.PlaceOf(match.Name), kurtosis, match.Flags);
        }
    }

    public static void ReportRun(StepOutput output, MuscleIdentification details, LoadedDesign loaded)
    {
        if (output.Quality.Count == 0)
        {
            output.AddCheck(Topic, Verdict.Good,
                $"Each of the {details.Muscles.Count} muscles has a component of its own, with an in-sample r of at least "
                + $"{details.Muscles.Min(match => match.R):0.00}.");
        }

        if (loaded.Flags.Contains(ContractionFlags.CueTiming))
        {
            output.AddCheck(Topic, Verdict.Doubtful, "Activity was predicted from the times of the cues, not from force.",
                "Reaction times then lower r; add the force signals if there are any.");
        }

        if (details.Muscles.Any(match => match.Component > 0 && double.IsNaN(match.Threshold)))
        {
            output.AddCheck(Topic, Verdict.Doubtful, "The run has no rest, so there is no activation threshold and no accuracy.",
                "Record rest between the contractions, or lower source-separation.matching.rest_guard_s.");
        }

        var unknown = loaded.IgnoredTasks.Where(task => !task.StartsWith("mvc-", StringComparison.OrdinalIgnoreCase)).ToList();
        if (unknown.Count > 0)
        {
            output.AddCheck(
                Topic, Verdict.Doubtful, $"Trials of {string.Join(", ", unknown)} were left out, as the protocol has no such task.",
                "Correct their trial_type, or add them to the protocol's tasks.");
        }

        output.Tables.Add(Candidates(details));
        output.Describe(Method(loaded.Design.Settings));
    }

    private static void ReportCondition(StepOutput output, IdentifiedMuscle match, SampleScoring scoring, ThresholdCondition condition)
    {
        var whyUnscored = scoring switch
        {
            { HasRest: false } => SourceFlags.NoRest,
            _ when scoring.Drops(condition) => SourceFlags.ThresholdAboveLevel,
            _ => null,
        };
        var counts = whyUnscored is null ? scoring.Count(condition, ..) : default;
        var place = WholeRun.PlaceOf(match.Name);
        place.Labels["threshold"] = condition.Name;
        void Add(Measure measure, double value)
        {
            var flags = match.Flags.ToList();
            if (double.IsNaN(value))
            {
                flags.Add(whyUnscored ?? SignalFlags.Undefined);
            }

            output.AddOutcome(measure, place, value, flags);
        }

        Add(SourceMeasures.Accuracy, counts.Accuracy);
        Add(SourceMeasures.Sensitivity, counts.Sensitivity);
        Add(SourceMeasures.Specificity, counts.Specificity);
        if (condition.Name == ThresholdCondition.ReferenceName)
        {
            Add(SourceMeasures.BalancedAccuracy, counts.BalancedAccuracy);
            Add(SourceMeasures.AlwaysSilentAccuracy, counts.SilentAccuracy);
        }
    }

    private static Table Candidates(MuscleIdentification details)
    {
        var table = new Table("muscle_candidates", "muscle", "rank", "component", "r", "chosen");
        foreach (var match in details.Muscles)
        {
            foreach (var (index, candidate) in match.Candidates.Index())
            {
                table.Add(match.Name, index + 1, SeparationFindings.NameOf(candidate.Component), candidate.R,
                    candidate.Component == match.Component);
            }
        }

        return table;
    }

    private static string Method(MuscleMatchingSettings settings)
    {
        var window = settings.TrailingWindow ? "trailing" : "centred";
        var prediction = settings.Prediction == ActivityPrediction.Force ? "in proportion to force" : "steps";
        var ranking = settings.Ranking == ComponentRanking.Timing ? "the Matthews correlation of their on/off patterns" : "Pearson's r";
        var rule = settings.Assignment == ComponentAssignment.LeastLoss ? "by moving the muscle that lost least" : "for the highest total";
        return $"Each component's envelope (moving RMS over {1000 * settings.WindowS} ms, {window}) was compared with each muscle's "
            + $"expected activity ({prediction}, partial activity at {settings.PartialRatio} of full) by {ranking}, "
            + $"and components were assigned one to one {rule}. "
            + "Accuracy, sensitivity and specificity were counted per sample inside the contractions for 31 threshold conditions, "
            + $"with activity defined as the resting mean plus {settings.ThresholdSd} standard deviations (Pitman 2015). "
            + "These figures are in-sample.";
    }
}
