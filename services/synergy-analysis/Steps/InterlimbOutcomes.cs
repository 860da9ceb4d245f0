using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.SynergyAnalysis.Comparison;

namespace Biomech.SynergyAnalysis.Steps;

/// <summary>Records every measure of one pair of arms, each similarity with its chance level.</summary>
internal sealed class InterlimbOutcomes(ArmPair pair, SynergyAnalysisSettings settings, Scoresheet sheet)
{
    private readonly InterlimbScores _scores = new(settings);
    private readonly List<ArmPair> _shuffles = pair.Shuffles(settings, settings.MatchBy);

    public static void AddTo(StepOutput output, ArmPair pair, SynergyAnalysisSettings settings) =>
        new InterlimbOutcomes(pair, settings, Scoresheet.For(pair, output)).AddAll();

    private void AddAll()
    {
        AddSimilarity(InterlimbMeasures.WeightSimilarity, InterlimbScores.WeightSimilarity);
        AddSimilarity(InterlimbMeasures.ActivationSimilarity, _scores.ActivationSimilarity);
        AddSimilarity(InterlimbMeasures.ActivationAgreement, InterlimbScores.ActivationAgreement);
        AddSimilarity(InterlimbMeasures.ActivationCorrelation, InterlimbScores.ActivationCorrelation);
        sheet.AddEach(InterlimbMeasures.ActivationLag, _scores.ActivationLagPercent(pair));
        AddDifferences();

        var swapped = new ArmPair(pair.Other, pair.Reference, pair.OwnFlags);
        AddCrossReconstructions(pair, _shuffles);
        AddCrossReconstructions(swapped, swapped.Shuffles(settings, settings.MatchBy));

        var agreement = InterlimbScores.SyntheticAgreement(pair);
        AddWithChance(InterlimbMeasures.SyntheticVaf, InterlimbScores.SyntheticVaf);
        sheet.AddEach(InterlimbMeasures.SyntheticAgreementOwn, agreement.WithOther);
        sheet.AddEach(InterlimbMeasures.SyntheticAgreementReference, agreement.WithReference);

        sheet.Add(InterlimbMeasures.MergedSynergies, Targets.All, _scores.MergedCount(pair));
        sheet.Add(InterlimbMeasures.FractionatedSynergies, Targets.All, _scores.FractionatedCount(pair));
        AddWithChance(InterlimbMeasures.MergingSimilarity, InterlimbScores.MergingSimilarity);

        var stages = _scores.ByStage(pair);
        AddLearning(InterlimbMeasures.WeightSimilarity, stages.Weights);
        AddLearning(InterlimbMeasures.ActivationSimilarity, stages.Activations);
    }

    private void AddWithChance(Measure measure, Func<ArmPair, double> score) =>
        sheet.Add(measure, Targets.All, ScoreAndChance.Of(pair, _shuffles, score));

    private void AddSimilarity(Measure measure, Func<ArmPair, double[]> score)
    {
        sheet.AddEach(measure, score(pair));
        sheet.AddChance(measure, Targets.Mean, _shuffles.ConvertAll(shuffle => score(shuffle).Average()));
    }

    private void AddDifferences()
    {
        var ofWeights = InterlimbScores.WeightDifferencePercent(pair);
        var ofActivations = InterlimbScores.ActivationDifferencePercent(pair);
        sheet.AddEach(InterlimbMeasures.WeightDifference, ofWeights);
        sheet.AddEach(InterlimbMeasures.ActivationDifference, ofActivations);
        sheet.Add(InterlimbMeasures.DifferenceGap, Targets.Mean, ofWeights.Average() - ofActivations.Average());
        foreach (var (row, muscle) in pair.Other.Muscles.Index())
        {
            sheet.Add(InterlimbMeasures.MuscleWeightDifference, muscle, InterlimbScores.MuscleWeightDifferencePercent(pair, row));
        }
    }

    /// <summary>They belong to the recording of the arm that is reconstructed, which is the reference of these arms.</summary>
    private void AddCrossReconstructions(ArmPair arms, List<ArmPair> shuffles)
    {
        var armSheet = sheet.Of(arms.Reference);
        void Add(Measure measure, CrossReconstruction crossed)
        {
            armSheet.Add(measure, Targets.All, crossed.Vaf);
            armSheet.Add(measure.RatioToOwnFit(), Targets.All, crossed.RatioToOwnFit);
            armSheet.Add(measure.OfOwnModel(), Targets.All, crossed.VafOfOwnModel);
            foreach (var muscle in crossed.Muscles)
            {
                armSheet.Add(measure, muscle.Muscle, muscle.Vaf);
                armSheet.Add(measure.RatioToOwnFit(), muscle.Muscle, muscle.RatioToOwnFit);
            }
        }

        Add(InterlimbMeasures.CrossedWeightsVaf, CrossReconstruction.WithOtherWeights(arms, shuffles));
        Add(InterlimbMeasures.CrossedActivationsVaf, CrossReconstruction.WithOtherActivations(arms, shuffles));
    }

    private void AddLearning(Measure measure, double[] byStage)
    {
        if (byStage.Length == 0)
        {
            return;
        }

        foreach (var (stage, value) in Enum.GetValues<SetStage>().Zip(byStage))
        {
            sheet.Add(measure.At(stage), Targets.Mean, value);
        }

        sheet.Add(measure.Learning(), Targets.Mean, byStage[^1] - byStage[0]);
    }
}
