namespace Biomech.SynergyAnalysis.Tests;

/// <summary>Three synergies that each own a muscle and a moment, so that no others explain their envelopes.</summary>
internal static class Planted
{
    public static double[][] Weights { get; } = [[1, 0, 0, 0.6, 0.2, 0.1], [0, 1, 0, 0.3, 0.7, 0.1], [0, 0, 1, 0.1, 0.2, 0.8]];

    public static double[] Bell(double centre, double sd = 8) =>
        [.. Enumerable.Range(0, 100).Select(point => Math.Exp(-0.5 * Math.Pow((point - centre) / sd, 2)))];

    /// <summary>As <c>[muscle][point]</c>, each value off by up to a share of itself.</summary>
    public static double[][] Cycle(Random random, double noise)
    {
        double[][] bells = [Bell(20), Bell(50), Bell(80)];
        double Value(int muscle, int point) => Enumerable.Range(0, 3).Sum(synergy => Weights[synergy][muscle] * bells[synergy][point]);
        return
        [
            .. Weights[0]
                .Select(
                    (_, muscle) =>
                        bells[0].Select((_, point) => Value(muscle, point) * (1 + (noise * ((2 * random.NextDouble()) - 1)))).ToArray()),
        ];
    }
}
