using System.Globalization;
using Biomech.Contracts.V1;
using Biomech.Statistics.Models;
using MathNet.Numerics.Distributions;

namespace Biomech.Benchmarks;

/// <summary>
/// Pitman's 18 models, 15 participants × 10 runs × 31 thresholds each, beside lme4. Ours includes every test and interval.
/// </summary>
internal sealed class MixedModelBenchmark : IBenchmark
{
    private const int Models = 18;
    private const int Rows = 4650;

    public string Name => "mixed-models";

    public async Task RunAsync()
    {
        var noise = new Normal(0, 1, new Random(1));
        string[] thresholds = [.. Enumerable.Range(0, Rows).Select(row => $"t{row % 31:00}")];
        string[] people = [.. Enumerable.Range(0, Rows).Select(row => $"p{row / 310:00}")];
        var responses = Enumerable.Range(0, Models).Select(_ =>
        {
            var (person, run) = (noise.Samples().Take(15).ToArray(), noise.Samples().Take(150).ToArray());
            return Enumerable.Range(0, Rows)
                .Select(row => 0.8 - (0.005 * (row % 31)) + (0.08 * person[row / 310]) + (0.1 * run[row / 31])
                    + (0.06 * noise.Sample())).ToArray();
        }).ToList();

        ComparisonResult Fit(double[] response)
        {
            var factors = new Dictionary<string, Factor> { ["threshold"] = Factor.Of("threshold", thresholds) };
            var data = new ModelData(response, new Dictionary<string, double[]>(), factors) { Groupings = [Factor.Of("person", people)] };
            var result = new ComparisonResult();
            MixedModel.Test(Formula.Parse("y ~ threshold + (1|person)"), data, DfMethod.Satterthwaite, result);
            return result;
        }

        using var folder = new Testing.ScratchFolder();
        var lines = Enumerable.Range(0, Rows).Select(row =>
            string.Join(',',
            [
                people[row], thresholds[row], .. responses.Select(response => response[row].ToString(CultureInfo.InvariantCulture)),
            ]));
        var peer = await Peer.RunAsync("mixed_models.R", folder.Write("models.csv", string.Join('\n', lines) + "\n"));
        var (ours, theirs) =
            (Timing.MedianSeconds(() => responses.ForEach(response => Fit(response))), peer.GetProperty("seconds").GetDouble());
        var difference = peer.GetProperty("sd").EnumerateArray()
            .Zip(responses, (sd, response) => Math.Abs((Fit(response).Random[0].Value / sd.GetDouble()) - 1)).Max();
        Console.WriteLine(
            $"{Models} models of {Rows} rows on one thread: {ours:0.000} s; lme4, fit only: {theirs:0.000} s; "
            + $"{theirs / ours:0.0} times as fast.");
        Console.WriteLine($"Largest relative difference in the participants' SD: {difference:0.0e0}.");
    }
}
