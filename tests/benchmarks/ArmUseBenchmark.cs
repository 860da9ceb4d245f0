using Biomech.Simulation;
using Biomech.Simulation.DailyLife;
using Biomech.Testing;

namespace Biomech.Benchmarks;

/// <summary>Two wrists at 30 Hz from files to report, for a week beside one day. The devices never sleep.</summary>
internal sealed class ArmUseBenchmark : IBenchmark
{
    public string Name => "arm-use";

    public async Task RunAsync()
    {
        var day = await MeasureAsync(days: 1);
        var week = await MeasureAsync(days: 7);
        Console.WriteLine($"One day: {day}. A week: {week}. Ratio {week.Seconds / day.Seconds:0.0}.");
    }

    private static async Task<MeasuredCommand> MeasureAsync(int days)
    {
        using var folder = new ScratchFolder();
        var patient = new SimulatedParticipant("P01", "north", Affected: "left", Impairment: 0.7, Seed: 1);
        new ArmUseSimulator { Hours = 24 * days, Visits = ["pre"] }.Write(patient, folder.Root, small: false);
        var study = folder.Write("study.yaml", """
            name: arm-use
            protocol: arm-use
            analysis: {kinematics: {arm_use: {forearm_axis: y}}}
            participants: [{id: P01, affected: left}]
            recordings:
              - {id: left, participant: P01, side: left, files: [{path: north/P01/wear-pre-left.gt3x, sensor: forearm}]}
              - {id: right, participant: P01, side: right, files: [{path: north/P01/wear-pre-right.gt3x, sensor: forearm}]}
            """);
        return await MeasuredCommand.RunAsync("run", study, "--out", folder.PathOf("out"));
    }
}
