using Biomech.Testing;

namespace Biomech.EndToEnd.Tests.Movement;

/// <summary>Eleven people's arms with optical references, from their files. The angles themselves are scored with the kinematics.</summary>
public sealed class RealArmsTests
{
    [Fact]
    public async Task RealArms_AsTheyStand_GiveEveryTrialItsOutcomes()
    {
        using var folder = new ScratchFolder();

        await Command.SucceedAsync("run", SharedData.PathOf("studies/real-arms"), "--out", folder.Root);

        var ranges = new Results(folder.Root).Rows("outcomes.csv").FindAll(row => row["measure"] == "range_of_motion");
        Assert.Equal(9 + 10, ranges.DistinctBy(row => row["recording"]).Count());
        Assert.All(ranges, row => Assert.NotEqual("", row["value"]));

        // The landmarks give 4 to 122°, in a room whose magnetic field is uneven.
        var drinking = ranges.Single(row => row["recording"] == "18-drinking" && row["target"] == "elbow_flexion");
        Assert.Equal(117, Results.Number(drinking["value"]), 8.0);
        Assert.Equal("", drinking["flags"]);
    }
}
