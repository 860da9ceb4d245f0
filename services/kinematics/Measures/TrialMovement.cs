using Biomech.Contracts.V1;
using Biomech.Numerics;

namespace Biomech.Kinematics.Measures;

/// <summary>One trial's curves from onset to offset, and the way its outcomes are recorded.</summary>
internal sealed class TrialMovement
{
    private static readonly string[] ClinicalAngles =
    [
        "trunk_flexion", "shoulder_flexion", "shoulder_abduction", "shoulder_elevation", "shoulder_rotation", "elbow_flexion",
        "forearm_pronation", "wrist_flexion", "thumb_flexion", "index_flexion", "middle_flexion",
    ];

    private readonly Dictionary<string, double[]> _curves = [];

    public TrialMovement(RecordedMovement recorded, Trial trial, MovementTask task, StepOutput output)
    {
        (Recorded, Trial, Task, Output) = (recorded, trial, task, output);
        var grid = recorded.Grid;
        Run = new IndexRun(grid.IndexAt(trial.OnsetS), Math.Min(grid.Length, grid.IndexAt(trial.OffsetS) + 1));
        if (Crop() is { } moving)
        {
            var (hasOnset, hasOffset) = (trial.MarksS.ContainsKey("onset"), trial.MarksS.ContainsKey("offset"));
            Run = new IndexRun(hasOnset ? Run.Start : Run.Start + moving.Start, hasOffset ? Run.End : Run.Start + moving.End);
            Moments.AddRange(
                [("onset", TimeOf(0), hasOnset ? "mark" : "speed"), ("offset", TimeOf(Run.Length - 1), hasOffset ? "mark" : "speed")]);
        }

        Summary = new MeasuredTrial
        {
            Task = trial.Task,
            Repetition = trial.Repetition,
            Labels = { trial.Labels },
            StartS = trial.StartS,
            EndS = trial.EndS,
            MarksS = { ["onset"] = TimeOf(0), ["offset"] = TimeOf(Run.Length - 1) },
            MainAngle = Has(task.MainAngle) ? task.MainAngle : "",
            TargetsDeg = { task.TargetsDeg },
        };
    }

    public RecordedMovement Recorded { get; }

    public Trial Trial { get; }

    public MovementTask Task { get; }

    public StepOutput Output { get; }

    /// <summary>Within the recording, with the offset's own sample.</summary>
    public IndexRun Run { get; }

    public MeasuredTrial Summary { get; }

    /// <summary>Those that were set in the angles, each with the rule that set it.</summary>
    public List<(string Name, double TimeS, string Rule)> Moments { get; } = [];

    /// <summary>Its task with its labels. Trials that share them are repetitions of each other.</summary>
    public string Condition => Trial.Labels.AfterTask(Trial.Task);

    public double RateHz => Recorded.Grid.RateHz;

    public double DurationS => (Run.Length - 1) / RateHz;

    public double[] this[string channel] =>
        _curves.TryGetValue(channel, out var curve) ? curve : _curves[channel] = Recorded.Smooth(channel, Run);

    /// <param name="given">The ready-made angles, which are measured whatever their names.</param>
    public static IEnumerable<string> DefaultAngles(IEnumerable<string> given) => ClinicalAngles.Union(given);

    public bool Has(string channel) => Recorded.Channels.ContainsKey(channel);

    public double TimeOf(int index) => Recorded.Grid.TimeOf(Run.Start + index);

    /// <summary>Notes a moment and returns it, counted from the onset: where the user marked it, else where a rule found it.</summary>
    public int? Settle(string moment, int? found, string rule)
    {
        var isMarked = Trial.MarksS.TryGetValue(moment, out var markS);
        var index = isMarked ? Math.Clamp(Recorded.Grid.IndexAt(markS) - Run.Start, 0, Run.Length - 1) : found;
        if (index is { } at)
        {
            Summary.MarksS[moment] = TimeOf(at);
            Moments.Add((moment, TimeOf(at), isMarked ? "mark" : rule));
        }

        return index;
    }

    /// <summary>The flags of the trial and of the angles or points that a value is made from.</summary>
    public IEnumerable<string> FlagsOf(params IEnumerable<string> sources) =>
        Trial.Flags.Concat(sources.SelectMany(source => Recorded.FlagsOf(source, Run)));

    public void Add(string measure, string target, string unit, double value, IEnumerable<string> flags) =>
        Output.AddOutcome(Trial.KeyOf(measure, target, unit), value, flags);

    public void AddDegrees(string measure, string angle, double value) => Add(measure, angle, "deg", value, FlagsOf(angle));

    /// <summary>Adds an angle that carries only the doubts of its own moment, which is empty when it was not found.</summary>
    public void AddAt(string measure, string angle, double value, IndexRun moment, params IEnumerable<string> flags)
    {
        var own = moment.Length == 0
            ? FlagsOf(angle, Task.MainAngle).Append("event_not_found")
            : Trial.Flags.Concat(Recorded.FlagsOf(angle, new IndexRun(Run.Start + moment.Start, Run.Start + moment.End)));
        Add(measure, angle, "deg", value, own.Concat(flags));
    }

    /// <summary>Where the task's crop angle moves. An event that is nearly all movement was picked by hand, and is kept.</summary>
    private IndexRun? Crop() =>
        Run.Length > 2 && Has(Task.CropAngle) && MovementMoments.Moving(Recorded.Smooth(Task.CropAngle, Run)) is { Length: > 2 } moving
        && (Trial.Origin != TrialOrigin.Events || moving.Length < 0.75 * Run.Length)
            ? moving
            : null;
}
