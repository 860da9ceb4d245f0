using Biomech.Contracts.V1;

namespace Biomech.Synchronizer.Contractions;

/// <summary>Whether contractions were made as asked: at the target, on one gauge, and with rest between them.</summary>
internal sealed class EffortCheck(IReadOnlyList<TaskEffort> efforts, ContractionSettings settings, StepOutput output)
{
    public const string Topic = "Contractions";

    private const string PercentMvc = "%MVC";
    private const double RestGuardS = 0.5;

    public void Measure(Trial trial, TaskEffort effort)
    {
        var name = $"{trial.Task} {trial.Repetition}";
        void Doubt(string? flag, string finding, string remedy)
        {
            trial.Flags.Add(flag is null ? [] : [flag]);
            output.AddCheck(Topic, Verdict.Doubtful, finding, remedy);
        }

        var isMissing = trial.Flags.Contains(ContractionTimer.MissingFlag);
        if (isMissing)
        {
            Doubt(null, $"In {name}, {effort.Gauge.Name} never exceeded {settings.OnsetPercent}% MVC, so the contraction is missing.",
                "Check the event, the gauge's direction and the unit of the MVC.");
        }
        else if (trial.Flags.Contains(ContractionTimer.UnreleasedFlag))
        {
            Doubt(null, $"{name} was not released in time, so it was closed at {trial.OffsetS:0.##} s.",
                "Raise synchronizer.contractions.late_release_s, or give mark_offset.");
        }

        var own = isMissing || !effort.IsMvcKnown ? [] : effort.During(trial);
        var mean = own.Length > 0 ? own.Average() : double.NaN;
        var inBand = 100.0 * own.Count(percent => Math.Abs(percent - settings.TargetPercent) <= settings.BandPercent) / own.Length;
        var others = efforts.Where(other => !isMissing && other.IsMvcKnown && other.Gauge.Name != effort.Gauge.Name)
            .Select(other => (other.Gauge.Name, Peak: other.During(trial).DefaultIfEmpty().Max())).ToList();
        var offAxis = others.Count > 0 ? others.MaxBy(other => other.Peak) : (Name: "", Peak: double.NaN);
        if (Math.Abs(mean - settings.TargetPercent) > settings.BandPercent)
        {
            Doubt("effort_out_of_band", $"{name} averaged {mean:0}% MVC, outside {settings.TargetPercent} ± {settings.BandPercent}%.",
                "Check the MVC, or repeat the run.");
        }

        if (offAxis.Peak > settings.MaxOffAxisPercent)
        {
            Doubt("off_axis_force", $"In {name}, {offAxis.Name} reached {offAxis.Peak:0}% MVC, above {settings.MaxOffAxisPercent}%.",
                "Other muscles worked too; source-separation.matching.prediction=force allows for that.");
        }

        var flags = trial.Flags.Concat(effort.Gauge.FlagsWithin(trial.OnsetS, trial.OffsetS)).ToList();
        void Add(string measure, string unit, double value) =>
            output.AddOutcome(trial.KeyOf(measure, effort.Gauge.Name, unit), isMissing ? double.NaN : value, flags);
        Add("contraction_onset", "s", trial.OnsetS);
        Add("contraction_offset", "s", trial.OffsetS);
        Add("mean_effort", PercentMvc, mean);
        Add("effort_in_band", "%", inBand);
        Add("peak_off_axis_effort", PercentMvc, offAxis.Peak);
        if (UnitsPerNewton(effort) is > 0 and var slope)
        {
            Add("mean_force", "N", effort.During(trial).DefaultIfEmpty(double.NaN).Average() / 100 * effort.Mvc / slope);
        }
    }

    /// <summary>Every gauge should stay at zero between the trials.</summary>
    public void MeasureRest(IReadOnlyList<Trial> trials)
    {
        foreach (var gauge in efforts.Where(effort => effort.IsMvcKnown).GroupBy(effort => effort.Gauge.Name))
        {
            var peak = gauge.Max(effort => PeakAtRest(effort, trials));
            var key = new OutcomeKey { Task = "rest", Measure = "peak_rest_effort", Target = gauge.Key, Unit = PercentMvc };
            output.AddOutcome(key, peak, gauge.First().Gauge.Flags);
            if (peak > settings.MaxOffAxisPercent)
            {
                output.AddCheck(
                    Topic, Verdict.Doubtful, $"At rest, {gauge.Key} reached {peak:0}% MVC, above {settings.MaxOffAxisPercent}%.",
                    "Look for an early start, a drifting gauge or a contraction that has no event.");
            }
        }
    }

    private static double PeakAtRest(TaskEffort effort, IReadOnlyList<Trial> trials)
    {
        var (peak, fromS) = (0.0, effort.Gauge.StartS);
        var busy = trials.Where(trial => !trial.Task.Equals("rest", StringComparison.OrdinalIgnoreCase))
            .Select(trial => (StartS: Math.Min(trial.StartS, trial.OnsetS), EndS: Math.Max(trial.EndS, trial.OffsetS)));
        foreach (var (startS, endS) in busy.Order().Append((effort.Gauge.EndS + RestGuardS, 0)))
        {
            foreach (var percent in effort.Between(fromS, startS - RestGuardS))
            {
                peak = percent > peak ? percent : peak;
            }

            fromS = Math.Max(fromS, endS + RestGuardS);
        }

        return peak;
    }

    private double UnitsPerNewton(TaskEffort effort) =>
        effort.Gauge.Unit == "N" ? 1 : settings.Gauges.GetValueOrDefault(effort.Gauge.Name) switch
        {
            { HasNegativeSlopePerN: true } line when effort.Sign < 0 => line.NegativeSlopePerN,
            { } line => line.SlopePerN,
            null => 0,
        };
}
