using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.EmgProcessing.Activity;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Biomech.EmgProcessing.Steps;

/// <summary>Records what the outcomes of single repetitions say about a whole set.</summary>
internal static class SetOutcomes
{
    public static void AddTo(StepOutput output)
    {
        AddMeanPeaks(output);
        var durations = new List<(double Mean, double Sd)>();
        var sets = output.Outcomes.ToLookup(outcome => (ConditionOf(outcome), outcome.Key.Measure, outcome.Key.Target));
        foreach (var outcomes in sets.Where(outcomes => outcomes.Any(outcome => outcome.HasValue)))
        {
            var (condition, measure, target) = outcomes.Key;
            var set = new RepetitionSet([.. outcomes.Where(outcome => outcome.HasValue)], outcomes.SelectMany(outcome => outcome.Flags));
            if (measure == EmgMeasures.RepetitionDuration && set.Count > 1)
            {
                var (meanS, sdS) = set.Values.MeanStandardDeviation();
                durations.Add((meanS, sdS));
                output.AddOutcome(EmgMeasures.DurationMean, set.Place, meanS, set.Flags);
                output.AddOutcome(EmgMeasures.DurationSd, set.Place, sdS, set.Flags);
            }
            else if (measure == EmgMeasures.MedianFrequency && set.Count >= DurationVariability.MinPointsOfALine)
            {
                var (_, slope) = Fit.Line(set.Repetitions, set.Values);
                output.AddOutcome(EmgMeasures.MedianFrequencySlope, set.Place, slope, set.Flags);
            }
            else if (measure == EmgMeasures.PeakEmg && set.Count >= RecruitmentCurve.MinRepetitions)
            {
                AddRecruitment(set, output);
            }
            else if (measure == EmgMeasures.CoactivationPeak && set.Values.Min() < 0 && set.Values.Max() > 0)
            {
                // The mean of such peaks is near zero however strong each is, and a trough lies at quite another lag.
                var lags = sets[(condition, EmgMeasures.CoactivationLag.Name, target)];
                foreach (var outcome in outcomes.Concat(lags).Where(outcome => outcome.HasValue))
                {
                    outcome.Flags.Add(EmgFlags.PeakSignsDiffer);
                }
            }
        }

        if (DurationVariability.Of(durations) is { } line)
        {
            var place = new OutcomeKey { Target = Targets.Movement };
            output.AddOutcome(EmgMeasures.DurationSdSlope, place, line.Slope);
            output.AddOutcome(EmgMeasures.DurationSdR2, place, line.RSquared);
            output.AddOutcome(EmgMeasures.DurationSdF, place, line.F);
            output.AddOutcome(EmgMeasures.DurationSdP, place, line.P);
        }
    }

    /// <summary>The task with its labels, within each level of which the repetitions are counted.</summary>
    private static string ConditionOf(Outcome outcome) => outcome.Key.Labels.AfterTask(outcome.Key.Task);

    private static void AddMeanPeaks(StepOutput output)
    {
        var trials = output.Outcomes
            .Where(outcome => outcome.Key.Measure == EmgMeasures.PeakEmg && !outcome.Flags.Contains(EmgFlags.FlatChannel))
            .GroupBy(outcome => (ConditionOf(outcome), outcome.Key.Repetition, outcome.Key.Unit))
            .Where(peaks => peaks.Count() > 1)
            .ToList();
        foreach (var peaks in trials)
        {
            var place = new OutcomeKey(peaks.First().Key) { Target = Targets.Mean };
            var mean = peaks.Average(peak => peak.HasValue ? peak.Value : double.NaN);
            output.AddOutcome(EmgMeasures.PeakEmg.In(peaks.Key.Unit), place, mean, peaks.SelectMany(peak => peak.Flags));
        }
    }

    private static void AddRecruitment(RepetitionSet peaks, StepOutput output)
    {
        var curve = RecruitmentCurve.Of(peaks.Repetitions, peaks.Values);
        var flags = peaks.Flags.ToList();
        if (!curve.LevelsOffBy(peaks.Repetitions[^1]))
        {
            flags.Add(EmgFlags.NoPlateau);
        }

        var place = peaks.Place;
        output.AddOutcome(EmgMeasures.RecruitmentStart.In(place.Unit), place, curve.Start, flags);
        output.AddOutcome(EmgMeasures.RecruitmentFirst.In(place.Unit), place, curve.At(1), flags);
        output.AddOutcome(EmgMeasures.RecruitmentPlateau.In(place.Unit), place, curve.Plateau, flags);
        output.AddOutcome(EmgMeasures.RecruitmentRate, place, curve.Rate, flags);
        output.AddOutcome(EmgMeasures.RecruitmentR2, place, curve.RSquared, flags);
        output.AddOutcome(EmgMeasures.RecruitmentRss.In(place.Unit), place, curve.ResidualSquares, flags);
    }

    /// <summary>One measure of one target in each repetition of a task.</summary>
    /// <param name="Flags">Also of the repetitions that have no value, since the set's would differ with them.</param>
    private sealed record RepetitionSet(List<Outcome> Outcomes, IEnumerable<string> Flags)
    {
        public int Count => Outcomes.Count;

        public double[] Repetitions => [.. Outcomes.Select(outcome => (double)outcome.Key.Repetition)];

        public double[] Values => [.. Outcomes.Select(outcome => outcome.Value)];

        public OutcomeKey Place => new(Outcomes[0].Key) { Repetition = 0 };
    }
}
