using Biomech.SynergyAnalysis;
using Biomech.SynergyAnalysis.Factorisation;
using Biomech.Testing;

namespace Biomech.Benchmarks;

/// <summary>Ranks 1-8 from 20 starts at a tolerance of 1e-6, on one thread, beside scikit-learn's coordinate descent.</summary>
internal sealed class NmfBenchmark : IBenchmark
{
    public string Name => "nmf";

    public async Task RunAsync()
    {
        if (Environment.GetEnvironmentVariable("BIOMECH_TEST_SHARED") is { Length: > 0 } shared)
        {
            var walking = new Results(shared).Columns("data/emg-synergies-walking/published/ID0012_V.csv");
            await CompareAsync("walking", [.. walking.Values.Skip(1)]);
        }

        await CompareAsync("simulated", Simulated(muscles: 13, cycles: 1, points: 200, rank: 5));
        await CompareAsync("simulated", Simulated(muscles: 8, cycles: 30, points: 100, rank: 3));
    }

    private static async Task CompareAsync(string origin, double[][] envelopes)
    {
        using var folder = new ScratchFolder();
        var file = folder.Write(
            "envelopes.csv",
            string.Join('\n', envelopes[0].Select((_, point) => string.Join(',', envelopes.Select(row => row[point])))));
        var peer = await Peer.RunAsync("nmf.py", file);
        List<NmfResult> FitAll() => [.. Enumerable.Range(1, 8).Select(rank => Nmf.Fit(envelopes, rank, new NmfOptions()))];
        var (seconds, peerSeconds) = (Timing.MedianSeconds(() => FitAll()), peer.GetProperty("seconds").GetDouble());
        var gains = FitAll()
            .Zip(
                peer.GetProperty("vaf").EnumerateArray(),
                (fit, vaf) => Matrices.Vaf(envelopes, fit.Synergies.Reconstruct()) - vaf.GetDouble());
        Console.WriteLine(
            $"{envelopes.Length} x {envelopes[0].Length}, {origin}: {seconds:0.000} s against scikit-learn's {peerSeconds:0.00} s, "
                + $"{peerSeconds / seconds:0} times as fast; VAF minus scikit-learn's from {gains.Min():0.0e0} to {gains.Max():0.0e0}"
        );
    }

    /// <summary>Overlapping bursts that vary from cycle to cycle, with noise in proportion to the signal.</summary>
    private static double[][] Simulated(int muscles, int cycles, int points, int rank)
    {
        var random = new Random(1);
        double[] Burst(int synergy, double height) =>
            [
                .. Enumerable
                    .Range(0, points)
                    .Select(point => height * Math.Exp(-Math.Pow(((point * rank / (double)points) - synergy - 0.5) / 0.6, 2))),
            ];
        var synergies = new Synergies(
            [
                .. Enumerable
                    .Range(0, rank)
                    .Select(_ => Enumerable.Range(0, muscles).Select(_ => Math.Pow(random.NextDouble(), 3)).ToArray()),
            ],
            [
                .. Enumerable
                    .Range(0, rank)
                    .Select(synergy => Enumerable.Range(0, cycles).SelectMany(_ => Burst(synergy, 0.5 + random.NextDouble())).ToArray()),
            ]);
        return
        [
            .. synergies.Reconstruct().Select(row => Array.ConvertAll(row, value => (value + 0.05) * (0.7 + (0.6 * random.NextDouble())))),
        ];
    }
}
