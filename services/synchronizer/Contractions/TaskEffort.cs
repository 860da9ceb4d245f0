using System.Numerics.Tensors;
using Biomech.Contracts.V1;
using MathNet.Numerics.Statistics;

namespace Biomech.Synchronizer.Contractions;

/// <summary>A force signal, less its level in the opening rest.</summary>
/// <param name="Noise">The standard deviation in that rest.</param>
internal sealed record ZeroedGauge(Signal Signal, double[] Force, double Noise)
{
    // Our own limit: a shorter opening rest gives too rough a zero.
    private const double MinRestS = 0.2;

    // A Gaussian's standard deviation over its median absolute deviation.
    private const double SdPerMedianDeviation = 1.4826;

    /// <summary>Without an opening rest, the median of the whole signal serves, since a gauge is unloaded most of the time.</summary>
    public static ZeroedGauge Of(Signal signal, double[] samples, double restEndS)
    {
        var rest = Array.FindAll(samples[..signal.IndexAt(restEndS)], double.IsFinite);
        if (rest.Length < MinRestS * signal.RateHz)
        {
            rest = Array.FindAll(samples, double.IsFinite);
        }

        var zero = rest.Median();
        TensorPrimitives.Subtract(samples, zero, samples);

        // The median deviation, scaled to a Gaussian's, is not raised by an early start.
        return new(signal, samples, SdPerMedianDeviation * rest.Select(sample => Math.Abs(sample - zero)).Median());
    }
}

/// <summary>The force that one task loads, through the whole recording, in percent of its maximal voluntary contraction (MVC).</summary>
/// <param name="Mvc">In the gauge's unit.</param>
/// <param name="IsMvcKnown">Otherwise the contractions are assumed to be at the target, which serves for timing only.</param>
internal sealed record TaskEffort(string Task, Signal Gauge, int Sign, double[] Percent, double Mvc, bool IsMvcKnown)
{
    // An assumed MVC must keep the trigger's thresholds well clear of the gauge's noise.
    private const double SmallestPlateauInNoise = 30;

    // Our own estimates of the held level: force is high through most of a cue, but through little of a whole recording.
    private const double PlateauQuantileOfCues = 0.75;
    private const double PlateauQuantileOfRecording = 0.98;

    /// <param name="givenMvc">From the study, or 0.</param>
    public static TaskEffort Of(
        string task, int sign, ZeroedGauge gauge, double givenMvc, IReadOnlyList<Trial> trials, double targetPercent)
    {
        var force = new double[gauge.Force.Length];
        TensorPrimitives.Multiply(gauge.Force, sign, force);
        IEnumerable<double> During(string name) => trials
            .Where(trial => TaskNames.Same(trial.Task, name))
            .SelectMany(trial => force[gauge.Signal.IndexAt(trial.StartS)..gauge.Signal.IndexAt(trial.EndS)])
            .Where(double.IsFinite);

        var mvc = givenMvc > 0 ? givenMvc : During(TaskNames.MvcOf(task)).DefaultIfEmpty().Max();
        var isKnown = mvc > 0;
        if (!isKnown)
        {
            var plateau = During(task).Any()
                ? During(task).Quantile(PlateauQuantileOfCues)
                : force.Where(double.IsFinite).Quantile(PlateauQuantileOfRecording);
            mvc = Math.Max(plateau, SmallestPlateauInNoise * gauge.Noise) * 100 / targetPercent;
        }

        var percentPerUnit = mvc > 0 ? 100 / mvc : 0;
        TensorPrimitives.Multiply(force, percentPerUnit, force);
        return new(task, gauge.Signal, sign, force, mvc, isKnown);
    }

    public ReadOnlySpan<double> Between(double startS, double endS) =>
        Percent.AsSpan(Gauge.IndexAt(startS)..Gauge.IndexAt(Math.Max(startS, endS)));

    /// <summary>The samples that are there.</summary>
    public double[] During(Trial trial) => Array.FindAll(Between(trial.OnsetS, trial.OffsetS).ToArray(), double.IsFinite);
}
