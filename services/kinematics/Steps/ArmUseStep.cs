using Biomech.Contracts.Design;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Kinematics.ArmUse;
using Google.Protobuf.WellKnownTypes;
using static Biomech.Kinematics.Steps.RecordedWrist;

namespace Biomech.Kinematics.Steps;

/// <summary>Pairs the wrists of each of a participant's visits, puts them on one calendar and has their use measured.</summary>
internal sealed class ArmUseStep : IStep
{
    private const string Topic = "Two wrists";

    public StepDefinition Definition => ArmUseSteps.ArmUse;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var output = new StepOutput();
        var details = new ArmUseDetails();
        var design = new StudyDesign(context.Input.Recordings);
        var unpaired = new List<Recording>();
        var visits = context.Input.Recordings.GroupBy(input => design.ConditionOf(input.Recording.Labels));
        foreach (var visit in visits.OrderBy(visit => visit.Key, Condition.VisitOrder))
        {
            var wrists = new List<RecordedWrist>();
            foreach (var input in visit)
            {
                wrists.Add(await RecordedWrist.LoadAsync(context, input, cancellation));
            }

            var isPair = wrists.Select(wrist => wrist.Recording.Side).Order().SequenceEqual([Side.Left, Side.Right]);
            if (isPair && MeasurePair(wrists, output) is { } together)
            {
                details.Visits.Add(together);
                continue;
            }

            details.Visits.Add(wrists.Select(wrist => MeasureAlone(wrist, output)));
            if (!isPair)
            {
                unpaired.AddRange(wrists.Select(wrist => wrist.Recording));
            }
        }

        CheckUnpaired(unpaired, output);
        output.Details = Any.Pack(details);
        return output;
    }

    private static WearVisit MeasureAlone(RecordedWrist wrist, StepOutput output)
    {
        var days = CalendarOf([wrist], offsetsS: [0]);
        return new ArmUseOutcomes([wrist], days, output).Add();
    }

    /// <summary>Null when the two were never worn together.</summary>
    private static WearVisit? MeasurePair(List<RecordedWrist> pair, StepOutput output)
    {
        var participant = pair[0].Recording.Participant;
        List<RecordedWrist> wrists = [.. pair.OrderBy(wrist => wrist.Recording.Side == StudyDesign.ReferenceSideOf(participant))];
        var alignment = WristAlignment.Of(wrists[0].Seconds, wrists[1].Seconds, wrists[0].ClocksApartS(wrists[1]));
        var days = CalendarOf(wrists, [0, alignment.OffsetS]);
        if (days.Overall.Seconds.Length == 0)
        {
            output.AddCheck(Topic, Verdict.Bad,
                $"{NamesOf(wrists)} never look worn at the same time, so each arm is measured alone.",
                "Check their clocks. If one arm hardly moves, set kinematics.arm_use.keep_one_still_wrist to true.");
            return null;
        }

        CheckAlignment(wrists, alignment, output);
        var pairFlags = new List<string>();
        if (alignment.AreUnrelated)
        {
            pairFlags.Add(ArmUseFlags.WristsNotAligned);
        }

        var isDominanceAssumed = participant is { Affected: Side.Unspecified, Dominant: Side.Unspecified };
        if (isDominanceAssumed)
        {
            output.AddCheck(Topic, Verdict.Doubtful,
                $"The participant has no affected or dominant side, so the ratios of {NamesOf(wrists)} are left over right.",
                "Give the participant 'affected' or 'dominant'.");
        }

        var outcomes = new ArmUseOutcomes(wrists, days, output)
        {
            PairFlags = pairFlags,
            RatioFlags = isDominanceAssumed ? [ArmUseFlags.AssumedDominance] : [],
            TimingFlags = alignment.IsLagging ? [ArmUseFlags.WristsNotAligned] : [],
        };
        return outcomes.Add();
    }

    /// <summary>By the first wrist that knows the time of day. If none does, day 1 begins with the earliest sample.</summary>
    private static WearDays CalendarOf(List<RecordedWrist> wrists, List<int> offsetsS)
    {
        var settings = wrists[0].Settings;
        var timed = wrists.FindIndex(wrist => wrist.Details.HasStartOfDayS);
        var firstStartS = timed < 0
            ? -offsetsS.Min()
            : (int)Math.Round(wrists[timed].Details.StartOfDayS - (settings.DayStartsH * Clock.Hour)) - offsetsS[timed];
        return new WearDays(wrists.ConvertAll(wrist => wrist.Seconds), offsetsS.ConvertAll(offsetS => firstStartS + offsetS), settings);
    }

    private static void CheckAlignment(List<RecordedWrist> wrists, WristAlignment alignment, StepOutput output)
    {
        var placing = wrists.TrueForAll(wrist => wrist.Details.HasStartOfDayS)
            ? $"{NamesOf(wrists)} start {Math.Abs(alignment.OffsetS)} s apart by their clocks"
            : $"{NamesOf(wrists)} do not both give a time of day, and are taken to start {Math.Abs(alignment.OffsetS)} s apart";
        if (alignment.AreUnrelated)
        {
            output.AddCheck(Topic, Verdict.Bad, $"{placing}, but do not move together (r = {alignment.Correlation:0.00}).",
                "Check that they are one person's on one visit, and correct a clock with kinematics.arm_use.start_time or clock_offset_s.");
        }
        else if (alignment.IsLagging)
        {
            output.AddCheck(Topic, Verdict.Doubtful, $"{placing}, but their movements lie {Math.Abs(alignment.LagS)} s apart.",
                $"Add {alignment.LagS} to kinematics.arm_use.clock_offset_s of '{wrists[1].Recording.Id}'.");
        }
        else
        {
            var agreement = double.IsNaN(alignment.Correlation) ? "" : $", and move together (r = {alignment.Correlation:0.00})";
            output.AddCheck(Topic, Verdict.Good, $"{placing}{agreement}.");
        }
    }

    /// <summary>One wrist, or the same one at several visits, is a design. Both sides without a pair are more likely a slip.</summary>
    private static void CheckUnpaired(List<Recording> unpaired, StepOutput output)
    {
        var lacksSide = unpaired.Exists(recording => recording.Side == Side.Unspecified);
        var sharesLabels = unpaired.DistinctBy(recording => recording.Labels.InWords()).Count() < unpaired.Count;
        if (unpaired.DistinctBy(recording => recording.Side).Count() > 1 || (lacksSide && sharesLabels))
        {
            output.AddCheck(Topic, Verdict.Doubtful,
                $"{string.Join(", ", unpaired.Select(recording => $"'{recording.Id}'"))} make no pair, so each is measured alone.",
                "For the two arms' ratios, give one left and one right recording the same labels, and each further pair other ones.");
        }
    }
}
