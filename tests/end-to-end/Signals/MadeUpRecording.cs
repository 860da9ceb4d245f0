using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Testing;
using MathNet.Numerics.Distributions;

namespace Biomech.EndToEnd.Tests.Signals;

/// <summary>An elbow that bends four times after a still pose, as one kind of sensor would record it, with that sensor's noise.</summary>
internal sealed class MadeUpRecording
{
    public const int Trials = 4;
    public const double FirstTrialS = 2;
    public const double TrialS = 3;

    private const double DurationS = FirstTrialS + (Trials * TrialS);
    private const double Gravity = 9.81;

    private readonly Random _random;

    /// <param name="kind">That of <see cref="Target"/>. The other signals are those that its analysis needs, or a twin.</param>
    public MadeUpRecording(SignalKind kind, int seed)
    {
        _random = new Random(seed);
        RateHz = kind is SignalKind.Emg or SignalKind.EmgArray ? 1000 : 100;
        double Activity(double timeS) => 0.01 + (0.1 * Effort(timeS));
        switch (kind)
        {
            case SignalKind.Emg:
                Add(kind, "twin", "mV", noise: 0, timeS => [Activity(timeS) * Noise()]);
                Add(kind, "biceps", "mV", noise: 0, timeS => [Activity(timeS) * Noise()]);
                break;
            case SignalKind.EmgArray:
                Add(kind, "ring", "mV", noise: 0, timeS => [.. Enumerable.Range(0, 4).Select(_ => Activity(timeS) * Noise())]);
                break;
            case SignalKind.Envelope:
                Add(kind, "twin", "mV", noise: 0.0005, timeS => [Activity(timeS)]);
                Add(kind, "biceps", "mV", noise: 0.0005, timeS => [Activity(timeS)]);
                break;
            case SignalKind.Force:
                Add(kind, "twin", "N", noise: 0.05, timeS => [5 + (30 * Effort(timeS))]);
                Add(kind, "grip", "N", noise: 0.05, timeS => [5 + (30 * Effort(timeS))]);
                break;
            case SignalKind.Angle:
                Add(kind, "elbow_flexion", "deg", noise: 0.05, timeS => [20 + double.RadiansToDegrees(BendRad(timeS))]);
                break;
            case SignalKind.Marker:
                Add(kind, "acromion_left", "m", noise: 0.0002, _ => [0.5, 0.7, 1.4]);
                Add(kind, "acromion_right", "m", noise: 0.0002, _ => [0.5, 0.3, 1.4]);
                Add(kind, "elbow", "m", noise: 0.0002, _ => [0.5, 0.3, 1.1]);
                Add(kind, "wrist_radial", "m", noise: 0.0002,
                    timeS => [0.5 + (0.25 * Math.Sin(0.3 + BendRad(timeS))), 0.3, 1.1 - (0.25 * Math.Cos(0.3 + BendRad(timeS)))]);
                break;
            case SignalKind.Orientation:
                Add(kind, "upper_arm", "", noise: 0.0002, _ => [1, 0, 0, 0]);
                Add(kind, "forearm", "", noise: 0.0002, timeS => [Math.Cos(BendRad(timeS) / 2), 0, -Math.Sin(BendRad(timeS) / 2), 0]);
                break;
            default:
                Add(SignalKind.Acc, "upper_arm", "m/s2", noise: 0.02, _ => [0, 0, Gravity]);
                Add(SignalKind.Gyr, "upper_arm", "rad/s", noise: 0.003, _ => [0, 0, 0]);
                Add(SignalKind.Acc, "forearm", "m/s2", noise: 0.02,
                    timeS => [Gravity * Math.Sin(BendRad(timeS)), 0, Gravity * Math.Cos(BendRad(timeS))]);
                Add(SignalKind.Gyr, "forearm", "rad/s", noise: 0.003,
                    timeS => [0, (BendRad(timeS - 0.005) - BendRad(timeS + 0.005)) / 0.01, 0]);
                break;
        }

        Target = Signals.Last(signal => signal.Kind == kind);
    }

    public double RateHz { get; }

    public List<MadeUpSignal> Signals { get; } = [];

    /// <summary>The signal in which faults are planted.</summary>
    public MadeUpSignal Target { get; }

    /// <summary>Runs the synchronizer, and then every analysis of one recording but the separation of sources and synergies.</summary>
    public async Task<(StepOutput Timeline, List<Outcome> Outcomes)> AnalyseAsync(params string[] settings)
    {
        settings = [.. settings, "kinematics.calibration.forward_axes={upper_arm: x, forearm: x}"];
        var bench = new StepBench { Recording = { Side = Side.Right } };
        foreach (var signal in Signals)
        {
            await bench.AddSignalAsync(signal.Kind, signal.Name, signal.Unit, RateHz, signal.Channels);
        }

        bench.Recording.Events.Add(new Event { OnsetS = 0.2, DurationS = 1.5, TrialType = "n-pose" });
        bench.Recording.Events.Add(Enumerable.Range(0, Trials)
            .Select(trial => new Event { OnsetS = FirstTrialS + (trial * TrialS) + 0.2, DurationS = TrialS - 0.4, TrialType = "bend" }));
        var timeline = await bench.RunAsync(Workers.StepOf(SynchronizerSteps.Timeline), settings);
        bench.Trials.AddRange(timeline.Trials);
        bench.Recording.Signals.Clear();
        bench.Recording.Signals.Add(timeline.Signals);
        StepDefinition[] steps = Target.Kind switch
        {
            SignalKind.Emg or SignalKind.Envelope => [EmgProcessingSteps.Envelopes, EmgProcessingSteps.Cycles, EmgProcessingSteps.Activity],
            SignalKind.EmgArray => [],
            SignalKind.Force => [EmgProcessingSteps.Force],
            _ => [KinematicsSteps.Angles, KinematicsSteps.Measures],
        };
        var outcomes = new List<Outcome>();
        foreach (var step in steps)
        {
            outcomes.AddRange((await bench.RunAsync(Workers.StepOf(step), settings)).Outcomes);
        }

        return (timeline, outcomes);
    }

    private static double Effort(double timeS) => timeS < FirstTrialS ? 0 : Math.Pow(Math.Sin(Math.PI * (timeS - FirstTrialS) / TrialS), 4);

    private static double BendRad(double timeS) => 1.2 * Effort(timeS);

    private double Noise() => Normal.Sample(_random, 0, 1);

    private void Add(SignalKind kind, string name, string unit, double noise, Func<double, double[]> valuesAt)
    {
        var rows = Enumerable.Range(0, (int)(DurationS * RateHz)).Select(index => valuesAt(index / RateHz)).ToList();
        double[][] channels = [.. rows[0].Select((_, channel) => rows.Select(row => row[channel] + (noise * Noise())).ToArray())];
        Signals.Add(new MadeUpSignal(kind, name, unit, channels));
    }
}

internal sealed record MadeUpSignal(SignalKind Kind, string Name, string Unit, double[][] Channels);
