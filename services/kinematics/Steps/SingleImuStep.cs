using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Measures;
using Biomech.Kinematics.Orientation;
using Biomech.Kinematics.Sensors;
using Biomech.Numerics;
using Biomech.Numerics.Filters;

namespace Biomech.Kinematics.Steps;

/// <summary>One sensor spans no joint, but its angular speed still gives movement time, peak speed and smoothness.</summary>
internal sealed class SingleImuStep : IStep
{
    public StepDefinition Definition => ArmUseSteps.SingleImu;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var output = new StepOutput();
        var angles = await context.OutputOfAsync(KinematicsSteps.Angles, cancellation);

        // A sensor without an orientation has failed its checks, and one on the trunk has angles that are measured as any others.
        if (angles.SeriesNamed("orientations") is null || angles.SeriesNamed("angles") is not null)
        {
            return output;
        }

        var recording = await AnglesStep.LoadAsync(context.Input.Recordings.Single(), context.Store, cancellation);
        var source = recording.SignalsOf(SignalKind.Gyr).Concat(recording.SignalsOf(SignalKind.Orientation)).First();
        var samples = SamplesOf(source, recording);
        var speedDegS = SpeedDegS(samples, recording.Settings.AngleCutoffHz);
        foreach (var trial in MeasuredTrials.Of(context.Trials))
        {
            var run = new IndexRun(
                recording.Grid.IndexAt(trial.OnsetS), Math.Min(speedDegS.Length, recording.Grid.IndexAt(trial.OffsetS) + 1));
            List<string> flags = [.. trial.Flags, .. source.Description.FlagsWithin(trial.OnsetS, trial.OffsetS)];
            if (samples.Clipped.Any(clipped => clipped.Within(run).Length > 0))
            {
                flags.Add(SignalFlags.Clipped);
            }

            AddTrial(output, trial, source.Name, speedDegS[run.Range], samples.RateHz, flags);
        }

        output.Describe("With a single inertial sensor, each movement lasted from the first to the last passing of 5% of its peak angular "
            + "speed, unless it was marked. Smoothness is the spectral arc length and log dimensionless jerk of that speed "
            + "(Balasubramanian et al. 2015).");
        return output;
    }

    /// <summary>With the gyroscope's corrections applied and its bias removed.</summary>
    private static ImuSamples SamplesOf(LoadedSignal source, MovementRecording recording)
    {
        var grid = recording.Grid;
        if (source.Kind == SignalKind.Orientation)
        {
            return ImuSamples.Of(source.OrientationsOn(grid) ?? Quat.AllMissing(grid.Length), grid.RateHz);
        }

        var gyr = source.VectorsOn(grid);
        var acc = recording.SignalsOf(SignalKind.Acc).FirstOrDefault(signal => signal.Name == source.Name)?.VectorsOn(grid);
        var samples = new ImuSamples(grid.RateHz, gyr, acc ?? Array.ConvertAll(gyr, _ => Vec3.Missing));
        samples = samples with { Clipped = GyroscopeClipping.Find(samples) };
        if (recording.Settings.Sensors.TryGetValue(source.Name, out var correction))
        {
            samples = SensorCorrections.Apply(samples, correction, $"kinematics.sensors.{source.Name}");
        }

        var biasRadS = GyroscopeBias.Of(samples).RadS;
        return samples with { Gyr = Array.ConvertAll(samples.Gyr, reading => reading - biasRadS) };
    }

    private static double[] SpeedDegS(ImuSamples samples, double cutoffHz)
    {
        var axes = Vec3.Unzip(samples.Gyr);
        if (cutoffHz > 0 && cutoffHz < samples.RateHz / 2)
        {
            var lowPass = Butterworth.LowPass(RecordedMovement.FilterOrder, cutoffHz, samples.RateHz);
            axes = Array.ConvertAll(axes, axis => SectionFilter.ZeroPhase(lowPass, axis));
        }

        return Array.ConvertAll(Magnitude.Of(axes), double.RadiansToDegrees);
    }

    private static void AddTrial(StepOutput output, Trial trial, string sensor, double[] speedDegS, double rateHz, List<string> flags)
    {
        var turn = SensorTurn.Of(speedDegS, trial.MarksS.ContainsKey(TrialMarks.Onset), trial.MarksS.ContainsKey(TrialMarks.Offset));
        if (turn is null)
        {
            output.AddOutcome(MovementMeasures.Duration, trial.PlaceOf(Targets.Movement), double.NaN,
                [.. flags, TrialFlags.MovementNotBounded]);
            return;
        }

        output.AddOutcome(ArmUseMeasures.PeakAngularSpeed, trial.PlaceOf(sensor), turn.PeakDegS, flags);
        if (!turn.IsBounded)
        {
            flags.Add(TrialFlags.MovementNotBounded);
        }

        var durationS = (turn.Run.Length - 1) / rateHz;
        output.AddOutcome(MovementMeasures.Duration, trial.PlaceOf(Targets.Movement), durationS, flags);
        if (durationS <= Smoothness.MaxDurationS)
        {
            var smoothness = Smoothness.OfMovingPart(speedDegS[turn.Run.Range], rateHz);
            output.AddOutcome(MovementMeasures.Sparc, trial.PlaceOf(sensor), smoothness.SpectralArcLength, flags);
            output.AddOutcome(MovementMeasures.LogDimensionlessJerk, trial.PlaceOf(sensor), smoothness.LogJerk, flags);
        }
    }
}
