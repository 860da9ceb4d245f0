using Biomech.Contracts.Design;
using Biomech.Contracts.V1;
using Biomech.SynergyAnalysis.Comparison;

namespace Biomech.SynergyAnalysis.Steps;

/// <summary>Which synergy went with which, and which are sums of others.</summary>
internal sealed class InterlimbTables(double leastCoefficient)
{
    public Table Matches { get; } =
        new("synergy_matches", "task", "synergy", "reference_recording", "reference_synergy", "other_recording", "other_synergy", "labels");

    public Table Combinations { get; } = new(
        "synergy_merging", "task", "kind", "recording", "synergy", "part_recording", "part_synergy", "coefficient", "similarity", "is_part",
        "labels");

    /// <summary>Returns a sentence for each merge and each fractionation.</summary>
    public List<string> Add(ArmPair pair)
    {
        var reference = pair.Reference;
        var other = pair.Other;
        var sentences = new List<string>();
        var labels = other.Labels.InWords();
        for (var synergy = 0; synergy < Math.Max(reference.Selected.Rank, other.Selected.Rank); synergy++)
        {
            object? NumberIn(Arm arm) => synergy < arm.OwnNumbers.Length ? arm.OwnNumbers[synergy] : null;
            Matches.Add(other.Task, synergy + 1, reference.Recording.Id, NumberIn(reference), other.Recording.Id, NumberIn(other), labels);
        }

        void AddAll(string kind, string verb, Arm whole, Arm parts, Combination[] combinations)
        {
            foreach (var (synergy, combination) in combinations.Index())
            {
                var members = combination.Parts(leastCoefficient);
                foreach (var (part, coefficient) in combination.Coefficients.Index())
                {
                    Combinations.Add(
                        whole.Task, kind, whole.Recording.Id, synergy + 1, parts.Recording.Id, part + 1, coefficient,
                        combination.Similarity, members.Contains(part), labels);
                }

                if (members.Length > 0)
                {
                    var numbers = string.Join(" and ", members.Select(part => part + 1));
                    sentences.Add($"The {StudyDesign.RoleOf(whole.Recording)} arm's synergy {synergy + 1} of {whole.ByRule.Rank} "
                        + $"{verb} the {StudyDesign.RoleOf(parts.Recording)} arm's synergies {numbers} "
                        + $"(scalar product {combination.Similarity:0.00}, against {combination.BestSingle:0.00} for the best one alone).");
                }
            }
        }

        var ofReference = reference.ByRule.Weights;
        var ofOther = other.ByRule.Weights;
        AddAll("merge", "is a merge of", other, reference, Combination.Merging(ofReference, ofOther));
        AddAll("fractionation", "is fractionated into", reference, other, Combination.Fractionation(ofReference, ofOther));
        return sentences;
    }
}
