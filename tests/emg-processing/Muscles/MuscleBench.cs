using Biomech.Contracts.V1;
using Biomech.EmgProcessing.Steps;
using Biomech.Testing;
using MathNet.Numerics.Distributions;

namespace Biomech.EmgProcessing.Tests.Muscles;

/// <summary>Ten seconds of made-up muscles, run through the three steps.</summary>
internal sealed class MuscleBench(double rateHz = 1000)
{
    private readonly Random _random = new(3);

    public StepBench Steps { get; } = new();

    public StepOutput Envelopes { get; private set; }

    public StepOutput Cycles { get; private set; }

    public StepOutput Activity { get; private set; }

    public static double Sine(double hz, double timeS) => Math.Sin(Math.Tau * hz * timeS);

    public static double Bell(double timeS, double centreS, double sdS) => Math.Exp(-0.5 * Math.Pow((timeS - centreS) / sdS, 2));

    public double Noise() => Normal.Sample(_random, 0, 1);

    /// <summary>Noise that is ten times as strong from 4 to 6 s.</summary>
    public double Burst(double timeS) => Noise() * (timeS is >= 4 and < 6 ? 0.1 : 0.01);

    public Task<Signal> AddAsync(string name, Func<double, double> value, SignalKind kind = SignalKind.Emg) =>
        Steps.AddSignalAsync(kind, name, "mV", rateHz, [.. Enumerable.Range(0, (int)(10 * rateHz)).Select(index => value(index / rateHz))]);

    public Task<Signal> AddAsync(string name, IEnumerable<double> samples) =>
        Steps.AddSignalAsync(SignalKind.Emg, name, "mV", rateHz, [.. samples]);

    /// <summary>In the order of the trials, NaN where empty.</summary>
    public double[] Values(string measure, string target) =>
    [
        .. Activity.Outcomes.Where(outcome => (outcome.Key.Measure, outcome.Key.Target) == (measure, target))
            .Select(outcome => outcome.HasValue ? outcome.Value : double.NaN),
    ];

    public Trial AddTrial(double startS, double endS, string task = "reach")
    {
        var repetition = Steps.Trials.Count(trial => trial.Task == task) + 1;
        Steps.Trials.Add(new Trial { Task = task, Repetition = repetition, StartS = startS, EndS = endS, Origin = TrialOrigin.Events });
        return Steps.Trials[^1];
    }

    public async Task RunAsync(params string[] settings)
    {
        settings = [.. settings.Select(setting => $"emg-processing.{setting}")];
        Envelopes = await Steps.RunAsync(new EnvelopesStep(), settings);
        Cycles = await Steps.RunAsync(new CyclesStep(), settings);
        Activity = await Steps.RunAsync(new ActivityStep(), settings);
    }

    public Outcome Outcome(string measure, string target, string task = "reach") =>
        Activity.Outcomes.First(outcome => (outcome.Key.Measure, outcome.Key.Target, outcome.Key.Task) == (measure, target, task));

    public double Value(string measure, string target, string task = "reach") =>
        Outcome(measure, target, task) is { HasValue: true } found ? found.Value : double.NaN;
}
