using Biomech.Contracts.V1;
using Biomech.Numerics;
using Biomech.SourceSeparation.Muscles;

namespace Biomech.SourceSeparation.Steps;

/// <summary>Puts the matching of components to muscles into outcomes, checks and words.</summary>
internal static class IdentificationFindings
{
    private const string Topic = "Muscle identification";

    /// <summary>The key of a value that covers the whole run.</summary>
    public static OutcomeKey KeyOf(string measure, string muscle) => new() { Task = "recording", Measure = measure, Target = muscle };

    public static void ReportUnmatched(StepOutput output, IdentifiedMuscle match, bool isExpected)
    {
        match.Flags.Add("no_component");
        output.AddOutcome(KeyOf("r", match.Name), double.NaN, match.Flags);
        output.AddCheck(Topic, Verdict.Bad,
            $"{match.Name} has no component, because "
            + $"{(isExpected ? "there are fewer components than muscles" : "none of its tasks was performed")}.",
            isExpected ? "Use more channels, or raise source-separation.components."
                : "Check the events against source-separation.muscles.");
    }

    /// <param name="rival">The muscle that holds this one's first choice.</param>
    public static void ReportMatch(
        StepOutput output, IdentifiedMuscle match, ComponentStatus status, string? rival, MuscleMatchingSettings settings)
    {
        void Doubt(string flag, string finding, string remedy)
        {
            match.Flags.Add(flag);
            output.AddCheck(Topic, Verdict.Doubtful, finding, remedy);
        }

        var name = SeparationFindings.NameOf(match.Component);
        if (match.Candidates[0].Component != match.Component)
        {
            Doubt("component_conflict",
                $"{match.Name} and {rival} both matched {SeparationFindings.NameOf(match.Candidates[0].Component)} best; "
                + $"{match.Name} took {name}, which scores {-match.Margin:0.000} less.",
                "Their expected patterns overlap; compare the components' weights around the limb.");
        }

        if (match.R < settings.MinR)
        {
            Doubt("weak_match",
                $"The component most consistent with {match.Name}, {name}, reaches only r = {match.R:0.00}, below {settings.MinR}.",
                "Do not take it for that muscle.");
        }

        if (status == ComponentStatus.Unidentifiable)
        {
            Doubt("unidentifiable_component", $"{name}, chosen for {match.Name}, is one that the separator cannot tell from others.",
                "It may be any mixture of them; try another source-separation.method.");
        }

        output.AddOutcome(KeyOf("r", match.Name), match.R, match.Flags);
        output.AddOutcome(KeyOf("match_margin", match.Name), match.Margin, match.Flags);
    }

    public static void ReportScores(StepOutput output, IdentifiedMuscle match, SampleScoring scoring, RunDesign design, float[] component)
    {
        var hasRest = double.IsFinite(scoring.Threshold);
        output.AddOutcome(KeyOf("activation_threshold", match.Name), scoring.Threshold, match.Flags.Concat(hasRest ? [] : ["no_rest"]));
        foreach (var condition in ThresholdCondition.All(scoring.Threshold))
        {
            string[] reasons = !hasRest ? ["no_rest"] : scoring.Drops(condition) ? ["threshold_above_level"] : [];
            var counts = reasons.Length == 0 ? scoring.Count(condition, ..) : default;
            void Add(string measure, double value)
            {
                var key = KeyOf(measure, match.Name);
                key.Labels["threshold"] = condition.Name;
                output.AddOutcome(key, value, match.Flags.Concat(reasons.Length == 0 && double.IsNaN(value) ? ["undefined"] : reasons));
            }

            Add("accuracy", counts.Accuracy);
            Add("sensitivity", counts.Sensitivity);
            Add("specificity", counts.Specificity);
            if (condition.Name == ThresholdCondition.ReferenceName)
            {
                Add("balanced_accuracy", (counts.Sensitivity + counts.Specificity) / 2);
                Add("always_silent_accuracy", counts.SilentAccuracy);
            }
        }

        foreach (var trial in design.Contractions)
        {
            var kurtosis = Kurtosis.Excess(Array.ConvertAll(component[design.SamplesOf(trial)], sample => (double)sample));
            output.AddOutcome(trial.KeyOf("source_kurtosis", match.Name, ""), kurtosis, match.Flags);
        }
    }

    public static void ReportRun(StepOutput output, MuscleIdentification details, LoadedDesign loaded)
    {
        var settings = loaded.Design.Settings;
        if (output.Quality.Count == 0)
        {
            output.AddCheck(Topic, Verdict.Good,
                $"Each of the {details.Muscles.Count} muscles has a component of its own, with an in-sample r of at least "
                + $"{details.Muscles.Min(match => match.R):0.00}.");
        }

        if (loaded.Flags.Contains(DesignLoading.CueTimingFlag))
        {
            output.AddCheck(Topic, Verdict.Doubtful, "Activity was predicted from the times of the cues, not from force.",
                "Reaction times then lower r; add the force signals if there are any.");
        }

        if (details.Muscles.Any(match => match.Component > 0 && double.IsNaN(match.Threshold)))
        {
            output.AddCheck(Topic, Verdict.Doubtful, "The run has no rest, so there is no activation threshold and no accuracy.",
                "Record rest between the contractions, or lower source-separation.matching.rest_guard_s.");
        }

        if (loaded.IgnoredTasks.Where(task => !task.StartsWith("mvc-", StringComparison.OrdinalIgnoreCase))
            .ToList() is { Count: > 0 } unknown)
        {
            output.AddCheck(
                Topic, Verdict.Doubtful, $"Trials of {string.Join(", ", unknown)} were left out, as the protocol has no such task.",
                "Correct their trial_type, or add them to the protocol's tasks.");
        }

        var table = new Table("muscle_candidates", "muscle", "rank", "component", "r", "chosen");
        foreach (var match in details.Muscles)
        {
            foreach (var (index, candidate) in match.Candidates.Index())
            {
                table.Add(match.Name, index + 1, SeparationFindings.NameOf(candidate.Component), candidate.R,
                    candidate.Component == match.Component);
            }
        }

        output.Tables.Add(table);
        output.Methods.Add(
            $"Each component's envelope (moving RMS over {1000 * settings.WindowS} ms, "
            + $"{(settings.TrailingWindow ? "trailing" : "centred")}) was "
            + "compared with each muscle's expected activity "
            + $"({(settings.Prediction == ActivityPrediction.Force ? "in proportion to force" : "steps")}"
            + $", partial activity at {settings.PartialRatio} of full) by "
            + (settings.Ranking == ComponentRanking.Timing ? "the Matthews correlation of their on/off patterns" : "Pearson's r")
            + ", and components were assigned one to one "
            + (settings.Assignment == ComponentAssignment.LeastLoss ? "by moving the muscle that lost least" : "for the highest total")
            + ". Accuracy, sensitivity and specificity were counted per sample inside the contractions for 31 threshold conditions, with "
            + $"activity defined as the resting mean plus {settings.ThresholdSd} standard deviations (Pitman 2015). "
            + "These figures are in-sample.");
    }
}
