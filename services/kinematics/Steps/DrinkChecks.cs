using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Drinking;

namespace Biomech.Kinematics.Steps;

/// <summary>Says which drinks could not be measured as the task asks, and what to do about it.</summary>
internal static class DrinkChecks
{
    public const string Topic = "Drinks";

    private const string MarkOrRepeat = "If the hand's speed shows a whole drink, mark its phases; else record another.";

    private static readonly (Flag Flag, string Finding, string Remedy)[] Faults =
    [
        (DrinkingFlags.NoLift, "was not measured: nothing is lifted and lowered again",
            "If the person did drink, check the side, the markers' unit and kinematics.markers.up_axis."),
        (DrinkingFlags.SeveralLifts, "was not measured: the hand goes up from the table more than once",
            "Give each drink its own event, or name an event that holds several 'drinks'."),
        (DrinkingFlags.MouthNotReached, "was not measured: the lift stops short of the mouth",
            "If it did get there, mark its phases, check any sensors' calibration, or raise face_distance_mm, below_shoulder_mm or "
                + "shoulder_distance_mm under kinematics.drinking."),
        (DrinkingFlags.PhaseNotFound, "was not measured: the hand does not both reach for a glass and return from it", MarkOrRepeat),
        (KinematicsFlags.ImplausibleLength, "was not measured: the hand rises further than an arm can", "Check the markers' unit."),
        (SignalFlags.MissingSamples, "lacks some values: a marker or sensor is missing where a phase begins",
            "Fill the gap in the camera system's software, or mark the phases."),
        (TrialFlags.TruncatedTrial, "lacks some values: the trial begins or ends in motion",
            "Let the recording and the event begin and end with the hand at rest."),
        (DrinkingFlags.SeveralSips, "has more than one sip, and so takes longer", "Exclude it, or record another."),
        (DrinkingFlags.RestNotReached, "has a boundary at which the hand or glass is never still, so its slowest moment was taken",
            "Check the boundary in the figure, and mark it or raise kinematics.reach.onset_floor_mm_s."),
        (TrialFlags.MarkIgnored, "has marks that were not used", "Give them in the order of the phases, within the trial."),
    ];

    public static void ReportNoHand(StepOutput output) => output.AddCheck(Topic, Verdict.Bad,
        "The recording gives no path of the hand, so no drink was measured.",
        "It takes a marker named hand, mcp3 or wrist; or a side, and calibrated sensors or a body model's segments for upper arm "
            + "and forearm.");

    public static void CheckTasks(List<Trial> trials, string task, StepOutput output)
    {
        if (trials.Exists(trial => trial.Origin == TrialOrigin.Events))
        {
            output.AddCheck(Topic, Verdict.Doubtful,
                $"No drink was measured, because the events are of {string.Join(", ", trials.Select(trial => trial.Task).Distinct())}.",
                $"Give the event of each drink the type '{task}', or leave the events out.");
        }
    }

    public static void CheckRule(PhaseRule rule, DrinkingPaths paths, StepOutput output)
    {
        if (LiftRules.NeededBy(rule, paths).Contains(null))
        {
            output.AddCheck(Topic, Verdict.Bad,
                $"The rule {SettingNames.Of(rule)} needs a marker named {(paths.Face is null ? "face" : "glass")}, and there is none.",
                "Name the marker so, or set kinematics.drinking.rule to auto.");
        }
    }

    public static void CheckDrinks(IReadOnlyList<Drink> drinks, StepOutput output)
    {
        foreach (var (flag, finding, remedy) in Faults)
        {
            if (drinks.Where(drink => drink.Trial.Flags.Contains(flag)).ToList() is { Count: > 0 } faulty)
            {
                var names = faulty.Select(drink => $"{drink.Name} (from {drink.Trial.StartS:0.#} s)");
                var subject = $"{(faulty.Count > 1 ? "Each of " : "")}{string.Join(", ", names)}";
                output.AddCheck(Topic, Verdict.Doubtful, $"{subject} {finding}.", remedy);
            }
        }

        var rules = drinks.Select(drink => drink.MethodLabels[DrinkingColumns.PhaseRule]).Distinct().ToList();
        if (rules.Count > 1)
        {
            output.AddCheck(Topic, Verdict.Doubtful,
                $"Markers were hidden in some drinks, so the phases come from the rules {string.Join(" and ", rules)}, "
                    + "which are kept apart.",
                "To have one rule for all, set kinematics.drinking.rule.");
        }

        if (drinks.Count(drink => drink.IsComplete) is > 0 and var complete)
        {
            output.AddCheck(Topic, Verdict.Good, $"{complete} of {drinks.Count} drink(s) were timed from start to end.");
        }
    }
}
