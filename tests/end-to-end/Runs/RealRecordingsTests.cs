using Biomech.Contracts.Steps;
using Biomech.Testing;

namespace Biomech.EndToEnd.Tests.Runs;

public sealed class RealRecordingsTests
{
    [Fact]
    public async Task RealRecordings_AsTheyStand_PassThroughEveryService()
    {
        using var folder = new ScratchFolder();

        var run = await Command.SucceedAsync("run", SharedData.PathOf("studies/real-recordings"), "--out", folder.Root, "--series");

        var results = new Results(folder.Root);
        Assert.Equal(folder.PathOf("report/index.html"), run.Output.Trim());
        Assert.All(results.Steps, step => Assert.Equal("computed", step.Status));
        Assert.Equal(ServiceNames.Workers.Append(ServiceNames.AcquisitionAgent).Order(), results.Steps.Select(step => step.Service)
            .Distinct().Order());
        (string File, string Column)[] series =
        [
            ("right-arm/angles", "elbow_flexion"), ("left-arm/angles", "shoulder_abduction"), ("fast-rotation/orientations", "board.w"),
            ("shoulder-emg/envelopes", "biceps"), ("forearm-grid/sources", "ic1"),
        ];
        Assert.All(
            series, expected => Assert.Contains(results.Columns($"recordings/{expected.File}.csv")[expected.Column], double.IsFinite));
        Assert.NotEmpty(results.Rows("recordings/walking/synergy_weights.csv"));
    }
}
