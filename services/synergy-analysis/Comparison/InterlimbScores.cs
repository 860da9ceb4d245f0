using Biomech.Contracts.V1;

namespace Biomech.SynergyAnalysis.Comparison;

/// <summary>Every measure of one pair of arms, each similarity with its chance level.</summary>
internal sealed class InterlimbScores
{
    public static readonly string[] StageNames = ["beginning", "consolidation", "end"];
    private readonly ArmPair _pair;
    private readonly SynergyAnalysisSettings _settings;
    private readonly Similarity _similarity;
    private readonly Scoresheet _sheet;
    private readonly List<ArmPair> _shuffles;

    private InterlimbScores(ArmPair pair, SynergyAnalysisSettings settings, StepOutput output)
    {
        (_pair, _settings, _similarity, _sheet) = (pair, settings, new Similarity(settings.MaxLagPercent), Scoresheet.For(pair, output));
        _shuffles = pair.Shuffles(settings, settings.MatchBy);
    }

    public static void AddTo(StepOutput output, ArmPair pair, SynergyAnalysisSettings settings)
    {
        var scores = new InterlimbScores(pair, settings, output);
        scores.AddSimilarities();
        scores.AddDifferences();
        scores.AddCrossReconstruction(pair, scores._shuffles);
        var swapped = new ArmPair(pair.Other, pair.Reference, pair.OwnFlags);
        scores.AddCrossReconstruction(swapped, swapped.Shuffles(settings, settings.MatchBy));
        scores.AddSynthetic();
        scores.AddReorganisation();
        scores.AddLearning();
    }

    /// <summary>The similarity of the arms' weights and activations at each stage of the set. Empty without stages.</summary>
    public static IEnumerable<(string Measure, double[] ByStage)> Stages(ArmPair pair, SynergyAnalysisSettings settings)
    {
        var similarity = new Similarity(settings.MaxLagPercent);
        var stages = pair.Reference.Stages.Zip(pair.Other.Stages, (reference, other) =>
            (pair with { Reference = pair.Reference with { Selected = reference }, Other = pair.Other with { Selected = other } })
            .Ordered(similarity.Match(reference, other, settings.MatchBy))).ToList();
        if (stages.Count > 0)
        {
            yield return ("weight_similarity", [.. stages.Select(stage => stage.OfWeights(Matching.ScalarProduct).Average())]);
            yield return ("activation_similarity", [.. stages.Select(stage => stage.OfActivations(similarity.PeakCorrelation).Average())]);
        }
    }

    private void AddWithChance(string measure, Func<ArmPair, double> score)
    {
        _sheet.Add(measure, "all", score(_pair));
        _sheet.AddChance(measure, "all", [.. _shuffles.Select(score)]);
    }

    private void AddSimilarities()
    {
        (string Measure, Func<ArmPair, double[]> Score)[] measures =
        [
            ("weight_similarity", pair => pair.OfWeights(Matching.ScalarProduct)),
            ("activation_similarity", pair => pair.OfActivations(_similarity.PeakCorrelation)),
            ("activation_agreement", pair => pair.OfActivations((one, other) => 1 - Similarity.Difference(one, other))),
            ("activation_correlation", pair => pair.OfActivations(Similarity.Correlation)),
        ];
        foreach (var (measure, score) in measures)
        {
            _sheet.AddEach(measure, score(_pair));
            _sheet.AddChance(measure, "mean", _shuffles.ConvertAll(shuffle => score(shuffle).Average()));
        }

        _sheet.AddEach("activation_lag", _pair.OfActivations((one, other) => _similarity.CrossCorrelation(one, other).LagPercent), "%");
    }

    private void AddDifferences()
    {
        static double Percent(double[] one, double[] other) => 100 * Similarity.Difference(one, other);
        var (weights, activations) = (_pair.OfWeights(Percent), _pair.OfActivations(Percent));
        _sheet.AddEach("weight_difference", weights, "%");
        _sheet.AddEach("activation_difference", activations, "%");
        _sheet.Add("difference_gap", "mean", weights.Average() - activations.Average(), "%");
        foreach (var (row, muscle) in _pair.Other.Muscles.Index())
        {
            var differences = _pair.OfWeights((one, other) => 100 * Math.Abs(one[row] - other[row]));
            _sheet.Add("muscle_weight_difference", muscle, differences.Average(), "%");
        }
    }

    /// <summary>How well the pair's reference arm is reconstructed with weights or activations that its other arm lends.</summary>
    private void AddCrossReconstruction(ArmPair pair, List<ArmPair> shuffles)
    {
        var (arm, sheet, ownModel) = (pair.Reference, _sheet.Of(pair.Reference), pair.Reference.Selected.Reconstruct());
        (string Measure, Func<ArmPair, double[][]> Reconstruct)[] crossings =
        [
            ("crossed_weights_vaf", either => either.Crossed(either.Other, either.Reference)),
            ("crossed_activations_vaf", either => either.Crossed(either.Reference, either.Other)),
        ];
        foreach (var (measure, reconstruct) in crossings)
        {
            var model = reconstruct(pair);
            sheet.Add(measure, "all", Matrices.Vaf(arm.Envelopes, model));
            sheet.AddChance(measure, "all", shuffles.ConvertAll(shuffle => Matrices.Vaf(arm.Envelopes, reconstruct(shuffle))));
            sheet.Add($"{measure}_ratio", "all", Matrices.Vaf(arm.Envelopes, model) / Matrices.Vaf(arm.Envelopes, ownModel));
            sheet.Add($"{measure}_of_model", "all", Matrices.Vaf(ownModel, model));
            foreach (var (row, muscle) in arm.Muscles.Index())
            {
                var vaf = Matrices.Vaf([arm.Envelopes[row]], [model[row]]);
                sheet.Add(measure, muscle, vaf);
                sheet.Add($"{measure}_ratio", muscle, vaf / Matrices.Vaf([arm.Envelopes[row]], [ownModel[row]]));
            }
        }
    }

    private void AddSynthetic()
    {
        AddWithChance("synthetic_vaf", pair => Matrices.Vaf(pair.Other.Selected.Reconstruct(), pair.Synthetic().Reconstruct()));
        var synthetic = _pair.Synthetic().Activations[.._pair.Matched];
        double[] Agreement(Arm arm) => [.. synthetic.Zip(arm.Selected.Activations, (one, other) => 1 - Similarity.Difference(one, other))];
        _sheet.AddEach("synthetic_agreement_own", Agreement(_pair.Other));
        _sheet.AddEach("synthetic_agreement_reference", Agreement(_pair.Reference));
    }

    private void AddReorganisation()
    {
        static Combination[] Merging(ArmPair pair) => Combination.Merging(pair.Reference.ByRule.Weights, pair.Other.ByRule.Weights);
        int Count(Combination[] combinations) =>
            combinations.Count(combination => combination.Parts(_settings.MergingCoefficient).Length > 0);
        _sheet.Add("merged_synergies", "all", Count(Merging(_pair)));
        var fractionation = Combination.Fractionation(_pair.Reference.ByRule.Weights, _pair.Other.ByRule.Weights);
        _sheet.Add("fractionated_synergies", "all", Count(fractionation));
        AddWithChance("merging_similarity", pair => Merging(pair).Average(combination => combination.Similarity));
    }

    private void AddLearning()
    {
        foreach (var (measure, byStage) in Stages(_pair, _settings))
        {
            foreach (var (stage, value) in StageNames.Zip(byStage))
            {
                _sheet.Add($"{measure}_{stage}", "mean", value);
            }

            _sheet.Add($"{measure}_learning", "mean", byStage[^1] - byStage[0]);
        }
    }
}
