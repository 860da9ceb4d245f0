using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;

namespace Biomech.Report.Sections.Movement;

/// <summary>The recording of a calibration block, and the corrections that it gave.</summary>
internal sealed class SensorBlockSection : ISection
{
    public StepScope Scope => StepScope.Recording;

    public int Order => 220;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        if (await context.FindOutputAsync(context.UpstreamAt(Scope), KinematicsSteps.Sensors, cancellation) is not { } output)
        {
            return null;
        }

        var timeline = await context.OutputOfAsync(SynchronizerSteps.Timeline, cancellation);
        var panels = new List<Chart>();
        foreach (var signal in timeline.Signals.Where(signal => signal.Kind is SignalKind.Gyr or SignalKind.Acc)
            .DistinctBy(signal => signal.Kind))
        {
            var axis = signal.Kind == SignalKind.Gyr ? "Angular velocity (rad/s)" : "Acceleration (m/s²)";
            panels.Add((await Channels.LoadAsync(context.Store, signal, cancellation))
                .Chart(signal.Name, axis, signal.Channels, signal.StartS, signal.EndS, points: 400) with
            {
                Bands = [.. timeline.Trials.Select(trial => new Band(trial.StartS, trial.EndS))],
            });
        }

        return new Section("Sensor calibration",
        [
            new Figure("The block's turns and poses, shaded.", panels),
            MovementCharts.AsText("To apply these, copy them under kinematics.sensors in the study's settings.", output.Tables[0]),
        ]);
    }
}
