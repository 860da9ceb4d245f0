using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Numerics;

namespace Biomech.SynergyAnalysis.Extraction;

/// <summary>One task's repetitions in one recording.</summary>
/// <param name="Values">A row for each of the signal's channels, with one repetition after another.</param>
internal sealed record RecordedTask(string Recording, TaskCycles Cycles, Signal Signal, double[][] Values, IList<EmgChannel> Channels);

/// <summary>Several tasks end to end in alphabetical order, so that two arms have them alike, to be factorised as one.</summary>
internal sealed class TaskPool
{
    /// <summary>What stands for the task in the results.</summary>
    public const string Name = "all-tasks";

    private const int PointsOfATask = 100;

    private readonly IReadOnlyList<RecordedTask> _recorded;
    private readonly List<string> _muscles;
    private readonly List<Part> _parts = [];

    public TaskPool(IReadOnlyList<RecordedTask> recorded, SynergyInput input)
    {
        _recorded = recorded;
        _muscles = [.. recorded[0].Signal.Channels.Where(muscle => recorded.All(task => task.Signal.Channels.Contains(muscle)))];
        Tasks = [.. recorded.Select(task => task.Cycles.Task).Distinct().Order(StringComparer.Ordinal)];
        if (_muscles.Count == 0)
        {
            return;
        }

        foreach (var name in Tasks)
        {
            var own = recorded.Where(task => task.Cycles.Task == name).ToList();
            var cycles = own.SelectMany(task => Matrices.Split(RowsOf(task), task.Cycles.Repetitions.Count)).ToList();
            var canBeAveraged = !own.Exists(task => task.Cycles.IsContinuous) && cycles.DistinctBy(cycle => cycle[0].Length).Count() == 1;
            if (input == SynergyInput.MeanCycle && canBeAveraged)
            {
                cycles = [Matrices.Mean(cycles)];
            }

            _parts.AddRange(cycles.Select(cycle => new Part(name, cycle)));
        }
    }

    public IReadOnlyList<string> Tasks { get; }

    /// <summary>As <see cref="TaskEnvelopes.Of"/>. A muscle that any task lacks is left out of them all.</summary>
    public (TaskEnvelopes? Envelopes, List<string> Warnings) Envelopes(SynergyAnalysisSettings settings)
    {
        var origin = new TaskCycles { Task = Name, Repetitions = { 1 }, IsContinuous = true, Labels = { _recorded[0].Cycles.Labels } };
        var signal = new Signal { Channels = { _muscles }, Flags = { _recorded.SelectMany(task => task.Signal.Flags).Distinct() } };
        var channels = _recorded.SelectMany(task => task.Channels).GroupBy(channel => channel.Muscle).Select(alike => new EmgChannel
        {
            Muscle = alike.Key,
            IsProcessed = alike.All(channel => channel.IsProcessed),
            Flags = { alike.SelectMany(channel => channel.Flags).Distinct() },
        });
        var values = _parts.Count == 0 ? [] : Matrices.Join(_parts.ConvertAll(part => part.Cycle));
        var (envelopes, warnings) = TaskEnvelopes.Of(origin, signal, values, [.. channels], settings);
        return (envelopes is null ? null : envelopes with { Condense = MeanOfEachTask }, warnings);
    }

    /// <summary>Whether each recording's envelopes were divided by a level of its own, which distorts the tasks' proportions.</summary>
    public bool HasSeparateScales() => _recorded.DistinctBy(task => task.Recording).Count() > 1
        && _recorded.Select(task => task.Signal.Unit).Distinct().ToList() is not [not (MeasureUnits.OfPeak or MeasureUnits.OfRange)];

    private double[][] RowsOf(RecordedTask task) => [.. _muscles.Select(muscle => task.Values[task.Signal.Channels.IndexOf(muscle)])];

    private double[] MeanOfEachTask(double[] curve)
    {
        var pieces = new List<(string Task, double[] Points)>();
        var start = 0;
        foreach (var (task, cycle) in _parts)
        {
            pieces.Add((task, Resampling.ToPoints(curve.AsSpan(start, cycle[0].Length), PointsOfATask)));
            start += cycle[0].Length;
        }

        return [.. pieces.GroupBy(piece => piece.Task, piece => piece.Points).SelectMany(task => Matrices.Mean(task.ToList()))];
    }

    private sealed record Part(string Task, double[][] Cycle);
}
