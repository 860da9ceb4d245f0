using Biomech.Contracts.V1;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Biomech.EmgProcessing.Activity;

/// <summary>What the outcomes of single repetitions say about a whole set.</summary>
internal static class SetOutcomes
{
    private const int FewestForALine = 3;

    public static void AddTo(StepOutput output)
    {
        AddMeanPeaks(output);
        var durations = new List<(double Mean, double Sd)>();
        var sets = output.Outcomes.Where(outcome => outcome.HasValue)
            .ToLookup(outcome => (TaskOf(outcome), outcome.Key.Measure, outcome.Key.Target));
        foreach (var set in sets.Select(set => set.ToList()))
        {
            double[] repetitions = [.. set.Select(outcome => (double)outcome.Key.Repetition)];
            double[] values = [.. set.Select(outcome => outcome.Value)];
            var (key, flags) = (set[0].Key, set.SelectMany(outcome => outcome.Flags).Distinct().ToList());
            void Add(string measure, double value, string unit) =>
                output.AddOutcome(new OutcomeKey(key) { Repetition = 0, Measure = measure, Unit = unit }, value, flags);
            switch (key.Measure)
            {
                case "repetition_duration" when set.Count > 1:
                    durations.Add(values.MeanStandardDeviation());
                    Add("duration_mean", durations[^1].Mean, "s");
                    Add("duration_sd", durations[^1].Sd, "s");
                    break;
                case "median_frequency" when set.Count >= FewestForALine:
                    Add("median_frequency_slope", Fit.Line(repetitions, values).B, "Hz/repetition");
                    break;
                case "peak_emg" when set.Count >= RecruitmentCurve.FewestRepetitions:
                    var curve = RecruitmentCurve.Of(repetitions, values);
                    flags.AddRange(curve.LevelsOffBy(repetitions[^1]) ? [] : ["no_plateau"]);
                    Add("recruitment_start", curve.Start, key.Unit);
                    Add("recruitment_first", curve.At(1), key.Unit);
                    Add("recruitment_plateau", curve.Plateau, key.Unit);
                    Add("recruitment_rate", curve.Rate, "1/repetition");
                    Add("recruitment_r2", 1 - (curve.ResidualSquares / (values.PopulationVariance() * values.Length)), "");
                    Add("recruitment_rss", curve.ResidualSquares, $"{key.Unit}2");
                    break;
                case "coactivation_peak" when values.Min() < 0 && values.Max() > 0:
                    // The mean of such peaks is near zero however strong each is, and a trough lies at quite another lag.
                    var lags = sets[(TaskOf(set[0]), "coactivation_lag", key.Target)];
                    set.Concat(lags).ToList().ForEach(outcome => outcome.Flags.Add("peak_signs_differ"));
                    break;
            }
        }

        AddDurationLine(durations, output);
    }

    /// <summary>With the labels, within each level of which the repetitions are counted.</summary>
    private static string TaskOf(Outcome outcome) => outcome.Key.Labels.AfterTask(outcome.Key.Task);

    private static void AddMeanPeaks(StepOutput output)
    {
        var peaks = output.Outcomes.Where(outcome =>
            outcome.Key.Measure == "peak_emg" && !outcome.Flags.Contains(Envelopes.ChannelQuality.FlatFlag));
        var trials = peaks.GroupBy(outcome => (TaskOf(outcome), outcome.Key.Repetition, outcome.Key.Unit));
        foreach (var trial in trials.Where(trial => trial.Count() > 1).ToList())
        {
            var mean = trial.Average(outcome => outcome.HasValue ? outcome.Value : double.NaN);
            output.AddOutcome(new OutcomeKey(trial.First().Key) { Target = "mean" }, mean, trial.SelectMany(outcome => outcome.Flags));
        }
    }

    /// <summary>Whether slower movements also vary more: the SD against the mean, over the tasks.</summary>
    private static void AddDurationLine(List<(double Mean, double Sd)> tasks, StepOutput output)
    {
        double[] means = [.. tasks.Select(task => task.Mean)], sds = [.. tasks.Select(task => task.Sd)];
        if (tasks.Count < FewestForALine || means.StandardDeviation() < 1e-9 || sds.StandardDeviation() < 1e-9)
        {
            return;
        }

        void Add(string measure, double value) => output.AddOutcome(new OutcomeKey { Measure = measure, Target = "movement" }, value);
        var r2 = Math.Min(1, GoodnessOfFit.RSquared(means, sds));
        var f = r2 * (tasks.Count - 2) / (1 - r2);
        Add("duration_sd_slope", Fit.Line(means, sds).B);
        Add("duration_sd_r2", r2);
        Add("duration_sd_f", f);
        Add("duration_sd_p", double.IsFinite(f) ? 1 - FisherSnedecor.CDF(1, tasks.Count - 2, f) : 0);
    }
}
