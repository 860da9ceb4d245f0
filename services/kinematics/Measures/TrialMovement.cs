using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Numerics;

namespace Biomech.Kinematics.Measures;

/// <summary>One trial's smoothed curves from onset to offset, and the flags that they carry.</summary>
internal sealed class TrialMovement
{
    /// <summary>A time-normalised curve has a point for each percent from 0 to 100.</summary>
    public const int CurvePoints = 101;

    // A central difference needs this many.
    private const int MinSamples = 3;

    // By our own rule, an event with at least this share of movement was picked by hand, and is not cropped.
    private const double HandPickedShare = 0.75;

    private readonly Dictionary<string, double[]> _curves = [];

    public TrialMovement(RecordedMovement recorded, Trial trial, MovementTask task)
    {
        Recorded = recorded;
        Trial = trial;
        Task = task;
        var grid = recorded.Grid;
        Run = new IndexRun(grid.IndexAt(trial.OnsetS), Math.Min(grid.Length, grid.IndexAt(trial.OffsetS) + 1));
        if (MovingPart() is { } moving)
        {
            var start = IsMarked(TrialMarks.Onset) ? Run.Start : Run.Start + moving.Start;
            var end = IsMarked(TrialMarks.Offset) ? Run.End : Run.Start + moving.End;
            Run = new IndexRun(start, end);
            CropMoments = [CropMoment(TrialMarks.Onset, 0), CropMoment(TrialMarks.Offset, Run.Length - 1)];
        }
    }

    public RecordedMovement Recorded { get; }

    public Trial Trial { get; }

    public MovementTask Task { get; }

    /// <summary>Within the recording, with the offset's own sample.</summary>
    public IndexRun Run { get; }

    /// <summary>The onset and offset, where the task's crop angle was used to find them.</summary>
    public IReadOnlyList<Moment> CropMoments { get; } = [];

    /// <summary>Its task with its labels. Trials that share them are repetitions of each other.</summary>
    public string Condition => Trial.Labels.AfterTask(Trial.Task);

    public double RateHz => Recorded.Grid.RateHz;

    public double DurationS => (Run.Length - 1) / RateHz;

    public bool IsMeasurable => Run.Length >= MinSamples;

    public bool HasMainAngle => Has(Task.MainAngle);

    public double[] MainAngleDeg => this[Task.MainAngle];

    /// <summary>A set that began at the far end has its outward and return strokes swapped.</summary>
    public bool GoesWrongWay => HasMainAngle && Task.Direction switch
    {
        AngleDirection.Rising => MainAngleDeg[^1] < MainAngleDeg[0],
        AngleDirection.Falling => MainAngleDeg[^1] > MainAngleDeg[0],
        _ => false,
    };

    public double[] this[string channel]
    {
        get
        {
            if (!_curves.TryGetValue(channel, out var curve))
            {
                curve = Recorded.Smooth(channel, Run);
                _curves[channel] = curve;
            }

            return curve;
        }
    }

    public bool Has(string channel) => Recorded.Channels.ContainsKey(channel);

    /// <summary>Whether the recording has the channel, with no sample missing in this movement.</summary>
    public bool IsComplete(string channel) => Has(channel) && this[channel].All(double.IsFinite);

    public bool IsMarked(Mark mark) => Trial.MarksS.ContainsKey(mark);

    public double TimeOf(int index) => Recorded.Grid.TimeOf(Run.Start + index);

    /// <summary>A moment where the user marked it, else where a rule found it. Null when neither did.</summary>
    public Moment? Locate(Mark mark, int? found, MomentRule rule)
    {
        if (Trial.MarksS.TryGetValue(mark, out var markS))
        {
            var marked = Math.Clamp(Recorded.Grid.IndexAt(markS) - Run.Start, 0, Run.Length - 1);
            return new(mark, marked, TimeOf(marked), MomentRule.Mark);
        }

        return found is { } index ? new(mark, index, TimeOf(index), rule) : null;
    }

    /// <summary>The flags of the trial and of the angles or points that a value is made from.</summary>
    public IEnumerable<string> FlagsOf(params IEnumerable<string> sources) =>
        Trial.Flags.Concat(sources.SelectMany(source => Recorded.FlagsOf(source, Run)));

    /// <summary>The flags of an angle that is read in only a part of the movement.</summary>
    /// <param name="part">Counted from the onset. Empty when it was not found.</param>
    public IEnumerable<string> FlagsWithin(IndexRun part, string angle)
    {
        if (part.Length == 0)
        {
            return [.. FlagsOf(angle, Task.MainAngle), TrialFlags.EventNotFound];
        }

        var withinRecording = new IndexRun(Run.Start + part.Start, Run.Start + part.End);
        return Trial.Flags.Concat(Recorded.FlagsOf(angle, withinRecording));
    }

    private Moment CropMoment(Mark mark, int index) =>
        new(mark, index, TimeOf(index), IsMarked(mark) ? MomentRule.Mark : MomentRule.Speed);

    /// <summary>Where the task's crop angle moves. Null when the trial is not to be cropped.</summary>
    private IndexRun? MovingPart()
    {
        if (!IsMeasurable || !Has(Task.CropAngle))
        {
            return null;
        }

        if (MovementMoments.Moving(Recorded.Smooth(Task.CropAngle, Run)) is not { Length: >= MinSamples } moving)
        {
            return null;
        }

        var isHandPicked = Trial.Origin == TrialOrigin.Events && moving.Length >= HandPickedShare * Run.Length;
        return isHandPicked ? null : moving;
    }
}
