using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Simulation.Forearm;
using Biomech.Testing;
using static Biomech.Testing.Results;

namespace Biomech.EndToEnd.Tests.Sources;

public class SeparationSettingsTests
{
    [Fact]
    public async Task ConditioningAndSeparation_OnAnyThreadCount_StoreTheSameBytes()
    {
        var emg = new ForearmModel(seed: 1, electrodes: 20, muscles: 8) { BlockS = 2 }.Record().EmgUv;
        async Task<StepOutput[]> RunAsync(int threads)
        {
            var bench = new StepBench { Threads = threads };
            await bench.AddSignalAsync(
                SignalKind.EmgArray, "emg", "uV", 1000, [.. emg.Select(one => Array.ConvertAll(one, v => (double)v))]);
            var conditioned = await bench.RunAsync(Workers.StepOf(EmgArraySteps.Condition));
            return [conditioned, await bench.RunAsync(Workers.StepOf(SourceSeparationSteps.Separate))];
        }

        Assert.Equal(await RunAsync(threads: 1), await RunAsync(threads: 5));
    }

    [Fact]
    public async Task ThesisSettings_WithForceTimingAndVariants_FindTheDeepMuscles()
    {
        using var folder = new ScratchFolder();
        await Command.SucceedAsync("simulate", "pitman", "--small", "--participants", "1", "--out", folder.PathOf("study"));
        await File.AppendAllTextAsync(folder.PathOf("study/study.yaml"), """
            analysis:
              source-separation:
                method: fastica-deflation
                contrast: cubic
                null_draws: 100
                matching: {prediction: force, ranking: timing, assignment: least-loss, trailing_window: true}
                variants:
                  wasobi: {method: wasobi}
                  jade: {method: jade}
                  three: {channels: [1-3]}
            """, TestContext.Current.CancellationToken);

        await Command.SucceedAsync("run", folder.PathOf("study"), "--out", folder.PathOf("out"));

        var outcomes = new Results(folder.PathOf("out")).Rows("outcomes.csv");
        double DeepMean(string measure, string variant) => outcomes
            .Where(row => row["measure"] == measure && row["variant"] == variant && row["target"] is not ("FD" or "ED"))
            .Average(row => Number(row["value"]));
        Assert.InRange(DeepMean("r", ""), 0.75, 1);
        Assert.InRange(DeepMean("r_variant", "wasobi"), 0.75, 1);
        Assert.InRange(DeepMean("r_variant", "jade"), 0.75, 1);
        Assert.Contains("The same runs with other separators", new Results(folder.PathOf("out")).Text("report/muscle-sources.html"));
        Assert.Equal(9, outcomes.Count(row => row["variant"] == "three" && row["value"] == "" && row["flags"].Contains("no_component")));
    }
}
