using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.SynergyAnalysis.Comparison;
using static Biomech.Contracts.Vocabulary.SynergyContrastMeasures;

namespace Biomech.SynergyAnalysis.Steps;

/// <summary>Records how a condition differs from the baseline. The outcomes carry the condition's labels.</summary>
internal static class ConditionOutcomes
{
    public static void AddTo(StepOutput output, ConditionScores scores, SynergyAnalysisSettings settings)
    {
        var sheet = Scoresheet.For(scores.Treated, output, scores.Baseline.Flags);
        AddShares(sheet, FeedbackRaisesShare, FeedbackLowersShare, scores.ArmGapShares);
        AddShares(sheet, FeedbackLeftShare, FeedbackRightShare, scores.SideChangeShares);
        AddGains(sheet, SimilarityImprovement, ImprovedSynergies, scores.SimilarityGainPercent);
        AddGains(sheet, TransferGain, TransferredSynergies, scores.TransferGainPercent);
        AddGains(sheet, TransferGainWithFeedback, TransferredSynergiesWithFeedback, scores.TransferGainWithFeedbackPercent);
        sheet.AddEach(TransferGainShape, scores.TransferGainOfShapePercent);
        sheet.Add(WeightDifferenceReduction, Targets.Mean, scores.WeightDifferenceReduction);
        sheet.Add(ActivationDifferenceReduction, Targets.Mean, scores.ActivationDifferenceReduction);

        var interlimb = new InterlimbScores(settings);
        var before = interlimb.ByStage(scores.Baseline);
        var after = interlimb.ByStage(scores.Treated);
        AddStageChanges(sheet, InterlimbMeasures.WeightSimilarity, before.Weights, after.Weights);
        AddStageChanges(sheet, InterlimbMeasures.ActivationSimilarity, before.Activations, after.Activations);
    }

    /// <param name="pair">One arm in both conditions, with the baseline as the reference.</param>
    public static void AddSameArm(StepOutput output, ArmPair pair, SynergyAnalysisSettings settings)
    {
        var scores = SameArmScores.Of(pair, settings);
        var sheet = Scoresheet.For(pair, output).Of(pair.Other);
        sheet.Add(ConditionWeightSimilarity, Targets.Mean, scores.Weights);
        sheet.Add(ConditionActivationSimilarity, Targets.Mean, scores.Activations);
        sheet.Add(ConditionsInterchangeable, Targets.All, scores.AreInterchangeable ? 1 : 0);
    }

    private static void AddShares(Scoresheet sheet, Measure first, Measure second, LeadShares[] shares)
    {
        sheet.AddEach(first, Array.ConvertAll(shares, share => share.First));
        sheet.AddEach(second, Array.ConvertAll(shares, share => share.Second));
    }

    private static void AddGains(Scoresheet sheet, Measure gain, Measure count, double[] gainsPercent)
    {
        sheet.AddEach(gain, gainsPercent);
        sheet.Add(count, Targets.All, ConditionScores.CountGains(gainsPercent));
    }

    private static void AddStageChanges(Scoresheet sheet, Measure measure, double[] baseline, double[] treated)
    {
        foreach (var (stage, before, after) in Enum.GetValues<SetStage>().Zip(baseline, treated))
        {
            sheet.Add(measure.At(stage).Change(), Targets.Mean, after - before);
        }
    }
}
