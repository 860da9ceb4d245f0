using System.Numerics.Tensors;
using Biomech.Contracts.V1;

namespace Biomech.SourceSeparation.Muscles;

/// <summary>Correlates components with the expected waves one at a time, so that their envelopes need not be kept.</summary>
internal sealed class ComponentScores
{
    private readonly RunDesign _design;
    private readonly IReadOnlyList<ExpectedMuscle> _muscles;
    private readonly double[][] _predictions;
    private readonly double[][] _taskWaves;
    private readonly double[][] _taskSteps = [];
    private readonly double[] _scratch;
    private readonly int _componentCount;

    public ComponentScores(RunDesign design, IReadOnlyList<ExpectedMuscle> muscles, int componentCount)
    {
        _design = design;
        _muscles = muscles;
        _componentCount = componentCount;
        _scratch = new double[design.Length];
        _predictions = [.. muscles.Select(muscle => design.Standardised(design.Predicted(muscle)))];
        _taskWaves = [.. design.Tasks.Select(task => design.Centred(design.Predicted(Only(task))))];
        Correlations = [.. muscles.Select(_ => new double[componentCount])];
        EnvelopeSums = EmptySums(_taskWaves);
        if (design.Settings.Ranking == ComponentRanking.Timing)
        {
            _taskSteps = [.. design.Tasks.Select(task => design.Centred(design.Steps(Only(task))))];
            TimingSums = EmptySums(_taskSteps);
        }
    }

    /// <summary>Pearson's r by muscle and component. NaN for a muscle none of whose tasks was performed.</summary>
    public double[][] Correlations { get; }

    public TaskSums EnvelopeSums { get; }

    public TaskSums? TimingSums { get; }

    /// <summary>What components are chosen by. The Matthews correlation is Pearson's r of two on/off patterns.</summary>
    public double[][] Ranking =>
        TimingSums is null ? Correlations : [.. _muscles.Select(muscle => TimingSums.Correlations(OnOrOff(muscle)))];

    public void Add(int component, double[] envelope)
    {
        envelope.CopyTo(_scratch, 0);
        _design.Standardised(_scratch);
        foreach (var (muscle, prediction) in _predictions.Index())
        {
            var isExpected = _design.Tasks.Any(task => _muscles[muscle].ActivationIn(task) != Activation.Silent);
            Correlations[muscle][component] = isExpected ? TensorPrimitives.Dot<double>(prediction, _scratch) : double.NaN;
        }

        AddProducts(EnvelopeSums, _taskWaves, component);
        if (TimingSums is not null)
        {
            var threshold = _design.RestingLevels(envelope).Threshold;
            for (var sample = 0; sample < envelope.Length; sample++)
            {
                _scratch[sample] = envelope[sample] > threshold ? 1 : 0;
            }

            _design.Standardised(_scratch);
            AddProducts(TimingSums, _taskSteps, component);
        }
    }

    private static Func<string, double> Only(string task) => other => ActivationTable.TaskNames.Equals(task, other) ? 1 : 0;

    private double[] OnOrOff(ExpectedMuscle muscle) =>
        [.. _design.Tasks.Select(task => Math.Ceiling(muscle.LevelIn(task, _design.Settings)))];

    private TaskSums EmptySums(double[][] waves) => new()
    {
        Tasks = { _design.Tasks },
        TaskProducts = { waves.SelectMany(wave => waves.Select(other => TensorPrimitives.Dot<double>(wave, other))) },
        ComponentProducts = { new double[waves.Length * _componentCount] },
    };

    private void AddProducts(TaskSums sums, double[][] waves, int component)
    {
        foreach (var (task, wave) in waves.Index())
        {
            sums.ComponentProducts[(task * _componentCount) + component] = TensorPrimitives.Dot<double>(wave, _scratch);
        }
    }
}
