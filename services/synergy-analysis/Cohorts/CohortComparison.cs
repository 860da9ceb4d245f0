using Biomech.Contracts.V1;
using Biomech.SynergyAnalysis.Comparison;
using MathNet.Numerics.Statistics;

namespace Biomech.SynergyAnalysis.Cohorts;

/// <summary>Clusters a group of people's synergies, and scores each two people cluster by cluster.</summary>
internal sealed class CohortComparison(SynergyAnalysisSettings settings, StepOutput output)
{
    // In a large study, each person meets only this many others on either side, so that the work grows with the study and no faster.
    private const int MostNeighbours = 20;
    private readonly Similarity _similarity = new(settings.MaxLagPercent);

    public Table Members { get; } = new("synergy_clusters", "task", "arm", "recording", "synergy", "cluster", "labels");

    public Table Pairs { get; } =
        new(
            "synergy_between_people",
            "task",
            "arm",
            "recording",
            "other_recording",
            "cluster",
            "weight_similarity",
            "activation_similarity",
            "labels");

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
        var cohort = new SynergyCohort
        {
            Task = people[0].Task,
            Arm = arm,
            Labels = { people[0].Labels },
            Muscles = { people[0].Muscles },
        };
        for (var cluster = 0; cluster < clusters; cluster++)
        {
            var members = people
                .Zip(assigned, (person, own) => (person.Selected, Synergy: Array.IndexOf(own, cluster)))
                .Where(one => one.Synergy >= 0)
                .ToList();
            Synergy Summary(Func<IEnumerable<double>, double> statistic) =>
                new()
                {
                    Weights =
                    {
                        people[0]
                            .Muscles.Select((_, muscle) => statistic(members.Select(one => one.Selected.Weights[one.Synergy][muscle]))),
                    },
                    Activation =
                    {
                        Enumerable
                            .Range(0, people[0].Points)
                            .Select(point => statistic(members.Select(one => one.Selected.Activations[one.Synergy][point]))),
                    },
                };
            cohort.Clusters.Add(
                new SynergyCluster
                {
                    Mean = Summary(Enumerable.Average),
                    Sd = Summary(values => values.StandardDeviation()),
                    Members = members.Count,
                });
        }

        return cohort;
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
        var scores = people.ConvertAll(_ => new List<(double Weights, double Activations)>());
        for (var first = 0; first < people.Count; first++)
        {
            for (var second = first + 1; second < Math.Min(people.Count, first + 1 + MostNeighbours); second++)
            {
                foreach (var cluster in assigned[first].Intersect(assigned[second]).Where(cluster => cluster >= 0).Order())
                {
                    var score = Score(
                        people[first],
                        Array.IndexOf(assigned[first], cluster),
                        people[second],
                        Array.IndexOf(assigned[second], cluster));
                    Pairs.Add(
                        people[first].Task,
                        arm,
                        people[first].Recording.Id,
                        people[second].Recording.Id,
                        cluster + 1,
                        score.Weights,
                        score.Activations,
                        labels);
                    scores[first].Add(score);
                    scores[second].Add(score);
                }
            }
        }

        var random = new Random(settings.Seed);
        var chance = Enumerable.Range(0, settings.ChanceDraws)
            .Select(draw =>
                new ArmPair(people[draw % people.Count], people[(draw + 1) % people.Count], []).Shuffled(
                    random,
                    _similarity,
                    MatchBy.Weights))
            .Select(pair =>
                Enumerable.Range(0, pair.Matched).Select(synergy => Score(pair.Reference, synergy, pair.Other, synergy)).ToList())
            .ToList();
        foreach (var (person, own) in people.Zip(scores).Where(entry => entry.Second.Count > 0))
        {
            var sheet = new Scoresheet(output, new OutcomeKey(), person.Flags).Of(person);
            void Add(string measure, Func<(double Weights, double Activations), double> part)
            {
                sheet.Add(measure, "mean", own.Average(part));
                sheet.AddChance(measure, "mean", chance.ConvertAll(draw => draw.Average(part)));
            }

            Add("between_people_weight_similarity", score => score.Weights);
            Add("between_people_activation_similarity", score => score.Activations);
        }
    }

    private (double Weights, double Activations) Score(Arm one, int own, Arm other, int theirs) => (
        Matching.ScalarProduct(one.Selected.Weights[own], other.Selected.Weights[theirs]),
        _similarity.CrossCorrelation(one.Selected.Activations[own], other.Selected.Activations[theirs]).Peak);
}
