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
        if (Run.Length > 2 && Has(task.CropAngle) && MovementMoments.Moving(recorded.Smooth(task.CropAngle, Run)) is { Length: > 2 } moving
            && (trial.Origin != TrialOrigin.Events || moving.Length < 0.75 * Run.Length))
        {
            // An event that is nearly all movement was picked by hand, and so were marks.
            Run = new IndexRun(
                trial.MarksS.ContainsKey("onset") ? Run.Start : Run.Start + moving.Start,
                    trial.MarksS.ContainsKey("offset") ? Run.End : Run.Start + moving.End);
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

    public double RateHz => Recorded.Grid.RateHz;

    public double DurationS => (Run.Length - 1) / RateHz;

    public double[] this[string channel] =>
        _curves.TryGetValue(channel, out var curve) ? curve : _curves[channel] = Recorded.Smooth(channel, Run);

    /// <param name="given">The ready-made angles, which are measured whatever their names.</param>
    public static IEnumerable<string> DefaultAngles(IEnumerable<string> given) => ClinicalAngles.Union(given);

    public bool Has(string channel) => Recorded.Channels.ContainsKey(channel);

    public double TimeOf(int index) => Recorded.Grid.TimeOf(Run.Start + index);

    /// <summary>Where the user marked a moment, counted from the onset.</summary>
    public int? Marked(string mark) =>
        Trial.MarksS.TryGetValue(mark, out var timeS) ? Math.Clamp(Recorded.Grid.IndexAt(timeS) - Run.Start, 0, Run.Length - 1) : null;

    /// <summary>The flags of the trial and of the angles or points that a value is made from.</summary>
    public IEnumerable<string> FlagsOf(params IEnumerable<string> sources) =>
        Trial.Flags.Concat(sources.SelectMany(source => Recorded.FlagsOf(source, Run)));

    public void Add(string measure, string target, string unit, double value, IEnumerable<string> flags) =>
        Output.AddOutcome(Trial.KeyOf(measure, target, unit), value, flags);

    public void AddDegrees(string measure, string angle, double value) => Add(measure, angle, "deg", value, FlagsOf(angle));

    public void Describe(string sentence) => Output.Methods.Add(Output.Methods.Contains(sentence) ? [] : [sentence]);
}
