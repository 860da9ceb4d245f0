using System.Runtime.CompilerServices;
using Biomech.Contracts.V1;
using Biomech.Numerics;

namespace Biomech.SynergyAnalysis.Comparison;

/// <summary>One recording's synergies in one task.</summary>
/// <param name="Labels">The recording's and its trials', without those that are ignored.</param>
/// <param name="Envelopes">The mean cycle, as <c>[muscle][point]</c>.</param>
/// <param name="OwnNumbers">The number that each selected synergy has in the recording's own tables.</param>
internal sealed record Arm(
    Recording Recording,
    string Task,
    SortedDictionary<string, string> Labels,
    string[] Muscles,
    double[][] Envelopes,
    Synergies Selected,
    Synergies ByRule,
    Synergies[] Stages,
    int[] OwnNumbers,
    IReadOnlyList<string> Flags)
{
    public int Points => Envelopes[0].Length;

    /// <summary>Two protocols may have a task of the same name and still ask for different movements.</summary>
    public string Protocol => Recording.Protocol?.Name ?? "";

    /// <summary>The task and labels, in words.</summary>
    public string Situation => SituationWithout("");

    public string SituationWithout(string label) => Labels.Where(other => other.Key != label).AfterTask(Task);

    /// <summary>Cut down to some of its muscles, and interpolated to a number of points.</summary>
    public Arm On(string[] muscles, int points)
    {
        var rows = Array.ConvertAll(muscles, muscle => Array.IndexOf(Muscles, muscle));
        double[] Resampled(double[] curve) => Resampling.ToPoints(curve, points);
        Synergies Cut(Synergies whole) =>
            (whole.OfMuscles(rows) with { Activations = Array.ConvertAll(whole.Activations, Resampled) }).WithPeaksOfOne();
        return this with
        {
            Muscles = muscles,
            Envelopes = Array.ConvertAll(rows, row => Resampled(Envelopes[row])),
            Selected = Cut(Selected),
            ByRule = Cut(ByRule),
            Stages = Array.ConvertAll(Stages, Cut),
        };
    }

    /// <summary>With these of its selected synergies first.</summary>
    public Arm Leading(IEnumerable<int> synergies)
    {
        var order = synergies.Union(Enumerable.Range(0, Selected.Rank)).ToArray();
        return this with { Selected = Selected.Pick(order), OwnNumbers = Array.ConvertAll(order, synergy => OwnNumbers[synergy]) };
    }

    /// <summary>
    /// A stand-in that owes any likeness to chance: each synergy's weights are dealt out to other muscles, and its activation's
    /// levels to other moments. The muscles are taken alphabetically, so that the order of a file's columns does not matter.
    /// </summary>
    public Arm Shuffled(Random random)
    {
        var alphabetical = Enumerable.Range(0, Muscles.Length).OrderBy(row => Muscles[row], StringComparer.Ordinal).ToArray();
        double[] Dealt(double[] weights)
        {
            var pile = Array.ConvertAll(alphabetical, row => weights[row]);
            var dealt = new double[weights.Length];
            random.Shuffle(pile);
            for (var card = 0; card < pile.Length; card++)
            {
                dealt[alphabetical[card]] = pile[card];
            }

            return dealt;
        }

        return this with
        {
            Selected = new(
                Array.ConvertAll(Selected.Weights, Dealt),
                Array.ConvertAll(Selected.Activations, levels => Rearranged(levels, random))),
            ByRule = ByRule with { Weights = Array.ConvertAll(ByRule.Weights, Dealt) },
        };
    }

    /// <summary>
    /// The same levels along a random smooth course. A shift in time would be undone by the cross-correlation's lag, and a plain
    /// shuffle would be so rough that any real activation beat it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Rearranged(double[] levels, Random random)
    {
        // Our own choice: enough for about two bursts in a movement, as real activations have.
        const int harmonics = 4;
        var course = new double[levels.Length];
        for (var harmonic = 1; harmonic <= harmonics; harmonic++)
        {
            var height = random.NextDouble() / harmonic;
            var phase = Math.Tau * random.NextDouble();
            for (var point = 0; point < course.Length; point++)
            {
                course[point] += height * Math.Cos((Math.PI * harmonic * point / course.Length) + phase);
            }
        }

        var moments = Enumerable.Range(0, levels.Length).ToArray();
        var sorted = levels.ToArray();
        var rearranged = new double[levels.Length];
        Array.Sort(course, moments);
        Array.Sort(sorted);
        for (var place = 0; place < sorted.Length; place++)
        {
            rearranged[moments[place]] = sorted[place];
        }

        return rearranged;
    }
}
