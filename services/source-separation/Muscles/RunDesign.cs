using System.Numerics.Tensors;
using Biomech.Contracts.V1;
using Biomech.Numerics;

namespace Biomech.SourceSeparation.Muscles;

/// <summary>What happened when in one run, on the sample grid of its array, and the waves that are expected from that.</summary>
internal sealed class RunDesign
{
    private readonly IReadOnlyDictionary<string, double[]> _efforts;
    private readonly int _includedCount;
    private readonly Range[] _rests;

    /// <param name="isExcluded">Samples that are missing, or that belong to neither a task nor rest.</param>
    /// <param name="efforts">By task, as a multiple of the target, where the prediction follows force.</param>
    public RunDesign(
        Signal grid,
        IReadOnlyList<Trial> contractions,
        bool[] isExcluded,
        IReadOnlyDictionary<string, double[]> efforts,
        MuscleMatchingSettings settings)
    {
        Grid = grid;
        Contractions = contractions;
        Settings = settings;
        _efforts = efforts;
        Tasks = [.. contractions.Select(trial => trial.Task).Distinct(ActivationTable.TaskNames)];
        var width = Math.Max(1, (int)Math.Round(settings.WindowS * grid.RateHz));
        Window = new MovingWindow(Length, width, settings.TrailingWindow, RunsOf(isExcluded, true));
        _includedCount = isExcluded.AsSpan().Count(false);

        var isBusy = (bool[])isExcluded.Clone();
        foreach (var trial in contractions)
        {
            var first = grid.IndexAt(trial.OnsetS - settings.RestGuardS);
            var end = grid.IndexAt(trial.OffsetS + settings.RestGuardS);
            isBusy.AsSpan(first..end).Fill(true);
        }

        _rests = RunsOf(isBusy, false);
    }

    public Signal Grid { get; }

    public IReadOnlyList<Trial> Contractions { get; }

    /// <summary>Those that were performed, in order of their first contraction.</summary>
    public IReadOnlyList<string> Tasks { get; }

    public MuscleMatchingSettings Settings { get; }

    public MovingWindow Window { get; }

    public int Length => Grid.Samples.Length;

    public Range SamplesOf(Trial contraction) => Grid.IndexAt(contraction.OnsetS)..Grid.IndexAt(contraction.OffsetS);

    /// <summary>Each task's level from each of its onsets to the offset, and zero elsewhere.</summary>
    public double[] Steps(Func<string, double> levelOf)
    {
        var wave = new double[Length];
        foreach (var trial in Contractions)
        {
            var part = wave.AsSpan(SamplesOf(trial));
            TensorPrimitives.Max(part, levelOf(trial.Task), part);
        }

        return wave;
    }

    /// <summary>The expected envelope: steps, or levels times efforts, smoothed as the components are.</summary>
    public double[] Predicted(Func<string, double> levelOf)
    {
        var wave = Steps(task => _efforts.ContainsKey(task) ? 0 : levelOf(task));
        foreach (var task in Tasks.Where(_efforts.ContainsKey))
        {
            TensorPrimitives.MultiplyAdd(_efforts[task], levelOf(task), wave, wave);
        }

        Window.RmsInPlace(wave);
        return wave;
    }

    public double[] Predicted(ExpectedMuscle muscle) => Predicted(task => muscle.LevelIn(task, Settings));

    public void Envelope(ReadOnlySpan<float> component, Span<double> envelope)
    {
        TensorPrimitives.ConvertTruncating(component, envelope);
        Window.RmsInPlace(envelope);
    }

    /// <summary>Centres a wave and zeroes its excluded samples.</summary>
    public double[] Centred(double[] wave)
    {
        Window.FillExcluded(wave, 0);
        TensorPrimitives.Subtract(wave, TensorPrimitives.Sum<double>(wave) / _includedCount, wave);
        Window.FillExcluded(wave, 0);
        return wave;
    }

    /// <summary>Also scales it to unit length, so that an inner product is Pearson's r. A constant becomes zero.</summary>
    public double[] Standardised(double[] wave)
    {
        var length = TensorPrimitives.Norm<double>(Centred(wave));
        TensorPrimitives.Multiply(wave, length > 0 ? 1 / length : 0, wave);
        return wave;
    }

    /// <summary>The resting mean of an envelope, and the threshold some standard deviations above it. NaN without rest.</summary>
    public (double Baseline, double Threshold) RestingLevels(double[] envelope)
    {
        var count = _rests.Sum(rest => rest.GetOffsetAndLength(Length).Length);
        var mean = _rests.Sum(rest => TensorPrimitives.Sum<double>(envelope.AsSpan(rest))) / count;
        var squares = _rests.Sum(rest => TensorPrimitives.SumOfSquares<double>(envelope.AsSpan(rest))) - (count * mean * mean);
        var sd = Math.Sqrt(Math.Max(0, squares) / (count - 1));
        return (mean, mean + (Settings.ThresholdSd * sd));
    }

    private static Range[] RunsOf(bool[] marks, bool value) =>
        [.. new IndexRun(0, marks.Length).Where(sample => marks[sample] == value).Select(run => run.Range)];
}
