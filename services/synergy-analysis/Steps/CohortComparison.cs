using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.SynergyAnalysis.Cohorts;
using Biomech.SynergyAnalysis.Comparison;
using MathNet.Numerics.Statistics;

namespace Biomech.SynergyAnalysis.Steps;

/// <summary>Clusters a group of people's synergies, and scores each two people cluster by cluster.</summary>
internal sealed class CohortComparison(SynergyAnalysisSettings settings, StepOutput output)
{
    // In a large study, each person meets only this many others on either side, so that the work grows with the study and no faster.
    private const int MostNeighbours = 20;
    private readonly Similarity _similarity = new(settings.MaxLagPercent);

    public Table Members { get; } = new("synergy_clusters", "task", "arm", "recording", "synergy", "cluster", "labels");

    public Table Pairs { get; } = new Table(
        "synergy_between_people", "task", "arm", "recording", "other_recording", "cluster", "weight_similarity", "activation_similarity",
        "labels", "flags");

    /// <param name="people">On the same muscles and points.</param>
    public SynergyCohort Add(List<Arm> people, string arm)
    {
        var clusters = people.CountBy(person => person.Selected.Rank).MaxBy(rank => (rank.Value, rank.Key)).Key;
        var assigned = InOrderOfTime(Clustering.Assign(people.ConvertAll(person => person.Selected.Weights), clusters), people);
        foreach (var (person, own) in people.Zip(assigned))
        {
            foreach (var (synergy, cluster) in own.Index())
            {
                Members.Add(person.Task, arm, person.Recording.Id, synergy + 1, cluster < 0 ? null : cluster + 1, person.Labels.InWords());
            }
        }

        AddPairs(people, assigned, arm);
        return new SynergyCohort
        {
            Task = people[0].Task,
            Arm = arm,
            Labels = { people[0].Labels },
            Muscles = { people[0].Muscles },
            Clusters = { Enumerable.Range(0, clusters).Select(cluster => Summarise(people, assigned, cluster)) },
        };
    }

    private static SynergyCluster Summarise(List<Arm> people, int[][] assigned, int cluster)
    {
        var members = people.Zip(assigned).Where(person => person.Second.Contains(cluster))
            .Select(person => person.First.Selected.Pick([Array.IndexOf(person.Second, cluster)])).ToList();
        Synergy Summary(Func<IEnumerable<double>, double> statistic) => new()
        {
            Weights = { people[0].Muscles.Select((_, muscle) => statistic(members.Select(member => member.Weights[0][muscle]))) },
            Activation =
            {
                Enumerable.Range(0, people[0].Points).Select(point => statistic(members.Select(member => member.Activations[0][point]))),
            },
        };
        return new() { Mean = Summary(Enumerable.Average), Sd = Summary(Statistics.StandardDeviation), Members = members.Count };
    }

    /// <summary>Renumbers the clusters by when their activations peak, as a single recording's synergies are.</summary>
    private static int[][] InOrderOfTime(int[][] assigned, List<Arm> people)
    {
        var order = people
            .Zip(assigned)
            .SelectMany(person => person.Second.Zip(person.First.Selected.Activations))
            .Where(member => member.First >= 0)
            .GroupBy(member => member.First, member => Array.IndexOf(member.Second, member.Second.Max()))
            .OrderBy(cluster => cluster.Average()).Select(cluster => cluster.Key).ToList();
        return [.. assigned.Select(own => Array.ConvertAll(own, order.IndexOf))];
    }

    private void AddPairs(List<Arm> people, int[][] assigned, string arm)
    {
        var labels = people[0].Labels.InWords();
        var scores = people.ConvertAll(_ => new List<Score>());
        for (var first = 0; first < people.Count; first++)
        {
            for (var second = first + 1; second < Math.Min(people.Count, first + 1 + MostNeighbours); second++)
            {
                var pair = new ArmPair(people[first], people[second], []);
                foreach (var cluster in assigned[first].Intersect(assigned[second]).Where(cluster => cluster >= 0).Order())
                {
                    var score = ScoreOf(pair, Array.IndexOf(assigned[first], cluster), Array.IndexOf(assigned[second], cluster));
                    Pairs.Add(
                        pair.Reference.Task, arm, pair.Reference.Recording.Id, pair.Other.Recording.Id, cluster + 1, score.Weights,
                        score.Activations, labels, FlagText.Of(pair.Flags));
                    scores[first].Add(score);
                    scores[second].Add(score);
                }
            }
        }

        var chance = ScoresByChance(people);
        foreach (var (person, own) in people.Zip(scores).Where(entry => entry.Second.Count > 0))
        {
            // A person's mean rests on the others' synergies too, and so shares their doubts.
            var sheet = new Scoresheet(output, new OutcomeKey(), [.. own.SelectMany(score => score.Pair.Flags).Distinct()]).Of(person);
            void Add(Measure measure, Func<Score, double> part)
            {
                sheet.Add(measure, Targets.Mean, own.Average(part));
                sheet.AddChance(measure, Targets.Mean, chance.ConvertAll(draw => draw.Average(part)));
            }

            Add(SynergyContrastMeasures.BetweenPeopleWeightSimilarity, score => score.Weights);
            Add(SynergyContrastMeasures.BetweenPeopleActivationSimilarity, score => score.Activations);
        }
    }

    /// <summary>For each draw, the scores of one person's synergies against the next person's shuffled ones.</summary>
    private List<Score[]> ScoresByChance(List<Arm> people)
    {
        var random = new Random(settings.Seed);
        var draws =
            from draw in Enumerable.Range(0, settings.ChanceDraws)
            let neighbours = new ArmPair(people[draw % people.Count], people[(draw + 1) % people.Count], [])
            let pair = neighbours.Shuffled(random, _similarity, MatchBy.Weights)
            select Enumerable.Range(0, pair.Matched).Select(synergy => ScoreOf(pair, synergy, synergy)).ToArray();
        return [.. draws];
    }

    private Score ScoreOf(ArmPair pair, int ofReference, int ofOther) => new(
        pair,
        Matching.ScalarProduct(pair.Reference.Selected.Weights[ofReference], pair.Other.Selected.Weights[ofOther]),
        _similarity.PeakCorrelation(pair.Reference.Selected.Activations[ofReference], pair.Other.Selected.Activations[ofOther]));

    private sealed record Score(ArmPair Pair, double Weights, double Activations);
}
