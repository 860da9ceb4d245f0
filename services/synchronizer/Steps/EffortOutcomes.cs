using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Synchronizer.Contractions;

namespace Biomech.Synchronizer.Steps;

/// <summary>Records whether contractions were made as asked: at the target, on one gauge, and with rest between them.</summary>
internal sealed class EffortOutcomes(IReadOnlyList<TaskEffort> efforts, ContractionSettings settings, StepOutput output)
{
    public const string Topic = "Contractions";

    public void AddContraction(Trial trial, TaskEffort effort)
    {
        if (!effort.IsMvcKnown)
        {
            trial.Flags.Add(ContractionFlags.MvcMissing);
        }

        var held = ContractionEffort.Of(trial, effort, efforts, settings);
        CheckTiming(trial, effort);
        CheckEffort(trial, held);

        var place = trial.PlaceOf(effort.Gauge.Name);
        var flags = trial.Flags.Concat(effort.Gauge.FlagsWithin(trial.OnsetS, trial.OffsetS)).ToList();
        output.AddOutcome(ForceMeasures.ContractionOnset, place, held.OnsetS, flags);
        output.AddOutcome(ForceMeasures.ContractionOffset, place, held.OffsetS, flags);
        output.AddOutcome(ForceMeasures.MeanEffort, place, held.MeanPercent, flags);
        output.AddOutcome(ForceMeasures.EffortInBand, place, held.InBandPercent, flags);
        output.AddOutcome(ForceMeasures.PeakOffAxisEffort, place, held.PeakOffAxisPercent, flags);
        if (held.MeanForceN is { } forceN)
        {
            output.AddOutcome(ForceMeasures.MeanForce.In(MeasureUnits.Newtons), place, forceN, flags);
        }
    }

    public void AddRest(IReadOnlyList<Trial> trials)
    {
        foreach (var gauge in efforts.Where(effort => effort.IsMvcKnown).GroupBy(effort => effort.Gauge.Name))
        {
            var peakPercent = gauge.Max(effort => ContractionEffort.PeakAtRest(effort, trials));
            var place = new OutcomeKey { Task = TaskNames.Rest, Target = gauge.Key };
            output.AddOutcome(ForceMeasures.PeakRestEffort, place, peakPercent, gauge.First().Gauge.Flags);
            if (peakPercent > settings.MaxOffAxisPercent)
            {
                output.AddCheck(Topic, Verdict.Doubtful,
                    $"At rest, {gauge.Key} reached {peakPercent:0}% MVC, above {settings.MaxOffAxisPercent}%.",
                    "Look for an early start, a drifting gauge or a contraction that has no event.");
            }
        }
    }

    private static string NameOf(Trial trial) => $"{trial.Task} {trial.Repetition}";

    private void CheckTiming(Trial trial, TaskEffort effort)
    {
        if (trial.Flags.Contains(ContractionFlags.MissingContraction))
        {
            output.AddCheck(Topic, Verdict.Doubtful,
                $"In {NameOf(trial)}, {effort.Gauge.Name} never exceeded {settings.OnsetPercent}% MVC, so the contraction is missing.",
                "Check the event, the gauge's direction and the unit of the MVC.");
        }
        else if (trial.Flags.Contains(ContractionFlags.ContractionNotReleased))
        {
            output.AddCheck(Topic, Verdict.Doubtful,
                $"{NameOf(trial)} was not released in time, so it was closed at {trial.OffsetS:0.##} s.",
                "Raise synchronizer.contractions.late_release_s, or give mark_offset.");
        }
    }

    private void CheckEffort(Trial trial, ContractionEffort held)
    {
        if (Math.Abs(held.MeanPercent - settings.TargetPercent) > settings.BandPercent)
        {
            trial.Flags.Add(ContractionFlags.EffortOutOfBand);
            output.AddCheck(Topic, Verdict.Doubtful,
                $"{NameOf(trial)} averaged {held.MeanPercent:0}% MVC, outside {settings.TargetPercent} ± {settings.BandPercent}%.",
                "Check the MVC, or repeat the run.");
        }

        if (held.PeakOffAxisPercent > settings.MaxOffAxisPercent)
        {
            trial.Flags.Add(ContractionFlags.OffAxisForce);
            output.AddCheck(Topic, Verdict.Doubtful,
                $"In {NameOf(trial)}, {held.OffAxisGauge} reached {held.PeakOffAxisPercent:0}% MVC, above {settings.MaxOffAxisPercent}%.",
                "Other muscles worked too; source-separation.matching.prediction=force allows for that.");
        }
    }
}
