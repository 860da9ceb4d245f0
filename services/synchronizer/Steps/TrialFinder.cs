using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Storage;
using Biomech.Numerics;
using Biomech.Synchronizer.Clocks;
using Biomech.Synchronizer.Trials;

namespace Biomech.Synchronizer.Steps;

/// <summary>Finds the trials in the output's synchronised signals. What the user marked wins over what is detected.</summary>
internal sealed class TrialFinder(IChunkStore store, SynchronizerSettings settings, StepOutput output, TimelineDetails details)
{
    public const string Topic = "Trials";

    // Our own limit: devices that are started and stopped by hand differ by less.
    private const double MaxUnsharedS = 5;

    private readonly Dictionary<Signal, double[][]> _velocities = new(ReferenceEqualityComparer.Instance);
    private readonly EmgTrials _fromEmg = new(store, output);

    /// <param name="firstClock">The signals that were recorded on the first clock.</param>
    public async Task AddTrialsAsync(IReadOnlyList<Event> events, IReadOnlyList<Signal> firstClock, CancellationToken cancellation)
    {
        var span = SignalSpan.Of(output.Signals);
        var clock = EventClock.Find(events, SignalSpan.Of(firstClock), WallClock.ZeroOfDayS(firstClock));
        if (clock is not null && EventClock.Find(events, span, WallClock.ZeroOfDayS(firstClock)) is null)
        {
            // They fall within the signals of another device.
            clock = null;
        }

        if (clock is { Origin: var origin })
        {
            output.AddCheck(Topic, Verdict.Good,
                $"The events were taken to count from {origin}, since only then do they meet the signals.");
        }

        var table = new EventTrials(events, span, settings.Task, clock?.ShiftS ?? 0);
        output.AddChecks(table.Checks);
        var given = table.Trials.ToList();
        if (given.Count > 0 && given.All(trial => trial.EndS <= trial.StartS))
        {
            throw new BadInputException(
                $"Every event lies outside the signals ({span}). Give onsets in seconds on the first file's clock.");
        }

        // A recording whose own task is the pose holds no other trial.
        if (given.All(trial => trial.IsCalibration && trial.Task != settings.Task))
        {
            given.AddRange(await WithoutEventsAsync(firstClock, cancellation));
        }

        bool IsExcluded(Trial trial) => table.Excludes(trial) || TimingOf(trial).ExcludedRepetitions.Contains(trial.Repetition);
        var trials = new List<Trial>();
        foreach (var trial in given)
        {
            if (TimingOf(trial).Detector is MovementDetector.Speed or MovementDetector.Position && !IsExcluded(trial))
            {
                trials.AddRange(await SplitSetAsync(trial, cancellation));
            }
            else if (TimingOf(trial).Detector == MovementDetector.Emg && !IsExcluded(trial))
            {
                trials.AddRange(await _fromEmg.SplitAsync(trial, TimingOf(trial), cancellation));
            }
            else
            {
                trials.Add(trial);
            }
        }

        foreach (var trial in Numbered(trials))
        {
            if (IsExcluded(trial))
            {
                output.Methods.Add($"Repetition {trial.Repetition} of {trial.Task} was excluded.");
                continue;
            }

            if (TimingOf(trial).Detector == MovementDetector.Gyroscope && !trial.HasMarkedBounds)
            {
                await MarkMovementAsync(trial, cancellation);
            }

            trial.SetOf = DrinksIn(trial);
            output.Trials.Add(trial);
        }
    }

    /// <summary>In order of time, with the repetitions counted within each task and level of its labels.</summary>
    private static List<Trial> Numbered(List<Trial> trials)
    {
        static string ConditionOf(Trial trial) =>
            string.Join('\0', trial.Labels.Select(label => $"{label.Key}={label.Value}").Prepend(trial.Task));

        var ordered = trials.OrderBy(trial => trial.StartS).ToList();
        foreach (var repetitions in ordered.GroupBy(ConditionOf))
        {
            foreach (var (index, trial) in repetitions.Index())
            {
                trial.Repetition = index + 1;
            }
        }

        return ordered;
    }

    private static string TaskOf(Stroke stroke, Trial set, TaskTiming timing)
    {
        if (stroke.IsOutward)
        {
            return timing.HasOutwardTask ? timing.OutwardTask : set.Task;
        }

        return timing.HasReturnTask ? timing.ReturnTask : $"{set.Task}-return";
    }

    /// <summary>The task of the drinks in a set, else empty. A whole recording is a set even under the name of one drink.</summary>
    private string DrinksIn(Trial trial)
    {
        var tasks =
            from set in settings.Tasks
            where set.Value.Detector == MovementDetector.Drinks
            let task = set.Value.HasOutwardTask ? set.Value.OutwardTask : set.Key
            where trial.Task == set.Key || (trial.Task == task && trial.Origin == TrialOrigin.WholeRecording)
            select task;
        return tasks.FirstOrDefault("");
    }

    private TaskTiming TimingOf(Trial trial) => settings.Tasks.GetValueOrDefault(trial.Task) ?? new TaskTiming();

    private Signal? Watched(Trial trial, params SignalKind[] kinds) =>
        WatchedSignals.Choose(output.Signals, trial, TimingOf(trial).Sensors, kinds);

    private async Task<IEnumerable<Trial>> WithoutEventsAsync(IReadOnlyList<Signal> firstClock, CancellationToken cancellation)
    {
        if (settings.TrialsBetweenResets && output.Signals.FirstOrDefault(signal => signal.Kind == SignalKind.Counter) is { } counter)
        {
            var resets = SyncMarks.Resets(await store.LoadChannelAsync(counter, cancellation));
            if (resets.Length > 0 && resets.Length % 2 == 0)
            {
                output.Describe("Each two counter resets in a row bounded one trial.");
                return resets.Select(index => counter.TimeOf((int)index))
                    .Chunk(2)
                    .Select(pair => new Trial { Task = settings.Task, StartS = pair[0], EndS = pair[1], Origin = TrialOrigin.Detected });
            }

            output.AddCheck(Topic, Verdict.Doubtful,
                $"'{counter.Name}' has {resets.Length} reset(s), which make no pairs, so the recording is one trial.",
                "Give an events table.");
        }

        var whole = SignalSpan.Of(firstClock);
        var span = SignalSpan.SharedBy(firstClock);
        if (whole.DurationS - span.DurationS > MaxUnsharedS)
        {
            output.AddCheck(Topic, Verdict.Doubtful,
                $"The files run from {whole} but share only {span}, which is what is analysed.",
                "Check that they are one recording and that none was cut short, or give an events table.");
        }

        return [new Trial { Task = settings.Task, StartS = span.StartS, EndS = span.EndS, Origin = TrialOrigin.WholeRecording }];
    }

    private async Task MarkMovementAsync(Trial trial, CancellationToken cancellation)
    {
        if (Watched(trial, SignalKind.Gyr) is not { } gyroscope)
        {
            return;
        }

        var timing = TimingOf(trial);
        var speed = Magnitude.Of(await VelocityAsync(gyroscope, trial, cancellation));
        var bounds = MovementBounds.Find(speed, baselineSamples: Math.Max(2, (int)(timing.BaselineS * gyroscope.RateHz)));
        if (bounds is not { ReachesRest: true })
        {
            trial.Flags.Add(TrialFlags.MovementNotBounded);
            output.AddCheck(Topic, Verdict.Doubtful,
                $"{gyroscope.Name} shows no movement between two rests in {trial.Task} {trial.Repetition}, so the trial's edge was taken.",
                $"Let the event begin {timing.BaselineS} s before the movement and end after it, or give mark_onset and mark_offset.");
        }

        if (bounds is null)
        {
            return;
        }

        var first = gyroscope.IndexAt(trial.StartS);
        var onsetS = Math.Max(trial.StartS, gyroscope.TimeOf(first + bounds.Onset) - timing.LeadInS);
        var offsetS = gyroscope.TimeOf(first + bounds.Offset);
        if (onsetS < trial.OffsetS && offsetS > trial.OnsetS)
        {
            trial.MarksS.TryAdd(TrialMarks.Onset, onsetS);
            trial.MarksS.TryAdd(TrialMarks.Offset, offsetS);
        }

        details.Detections.Add(new MovementDetection
        {
            Task = trial.Task,
            Repetition = trial.Repetition,
            Sensor = gyroscope.Name,
            ThresholdDegS = bounds.Threshold,
            FirstAnchorS = gyroscope.TimeOf(first + bounds.FirstAnchor),
            LastAnchorS = gyroscope.TimeOf(first + bounds.LastAnchor),
        });
        output.Describe(
            "Movement onset and offset were set where angular speed crossed its resting mean plus two standard deviations (Getrouw).");
    }

    /// <summary>The set's strokes, or the set itself when it shows none.</summary>
    private async Task<List<Trial>> SplitSetAsync(Trial set, CancellationToken cancellation)
    {
        if (Watched(set, SignalKind.Marker, SignalKind.Angle, SignalKind.Gyr) is { } signal
            && await FindStrokesAsync(set, signal, cancellation) is { Count: > 0 } strokes)
        {
            output.Describe($"Sets of {set.Task} were cut into strokes at the reversals of {signal.Name} along its main axis (Urra).");
            details.Sets.Add(
                new StrokeSet { Task = set.Task, StartS = set.StartS, EndS = set.EndS, Sensor = signal.Name, Kind = signal.Kind });
            return strokes;
        }

        output.AddCheck(Topic, Verdict.Bad,
            $"No repetitions were found in {set.Task} from {set.StartS:0.##} s, so it is one trial.",
            $"Name a marker, angle or gyroscope that moves in synchronizer.tasks.{set.Task}.sensors, or list the repetitions as events.");
        set.Flags.Add(TrialFlags.MovementNotBounded);
        return [set];
    }

    private async Task<List<Trial>> FindStrokesAsync(Trial set, Signal signal, CancellationToken cancellation)
    {
        var timing = TimingOf(set);
        double? speedThreshold = null;
        if (timing.Detector == MovementDetector.Speed)
        {
            speedThreshold = signal.Kind == SignalKind.Marker ? timing.MarkerSpeedMmS : timing.AngularSpeedDegS;
        }

        var found = Strokes.Find(await VelocityAsync(signal, set, cancellation), signal.RateHz, speedThreshold);
        var direction = new StrokeDirection(store, output, SignedAngle.Parse(timing.OutwardAngle));
        var strokes = timing.OutwardAngle == ""
            ? await OrientByRestAsync(found, set, signal, cancellation)
            : await direction.OrientAsync(found, set, signal, cancellation);
        strokes.RemoveAll(stroke => stroke.Run.Length < timing.MinDurationS * signal.RateHz);
        var first = signal.IndexAt(set.StartS);
        return strokes.ConvertAll(stroke => new Trial
        {
            Task = TaskOf(stroke, set, timing),
            StartS = Math.Max(set.StartS, signal.TimeOf(first + stroke.Run.Start) - timing.LeadInS),
            EndS = signal.TimeOf(first + stroke.Run.End),
            Origin = TrialOrigin.Detected,
            Flags = { set.Flags },
            Labels = { set.Labels },
        });
    }

    private async Task<List<Stroke>> OrientByRestAsync(List<Stroke> strokes, Trial set, Signal signal, CancellationToken cancellation)
    {
        var whole = new Trial { StartS = signal.StartS, EndS = signal.EndS };
        var velocity = await VelocityAsync(signal, whole, cancellation);
        if (!RestingEnd.IsWhereFirstStrokeEnds(velocity, signal.RateHz, signal.IndexAt(set.StartS), strokes))
        {
            return strokes;
        }

        output.AddCheck(Topic, Verdict.Doubtful,
            $"Going by where {signal.Name} rests, {set.Task} from {set.StartS:0.##} s begins with a return stroke, "
                + "and its strokes are named so.",
            $"If it began at the starting position, give synchronizer.tasks.{set.Task}.outward_angle.");
        return strokes.ConvertAll(stroke => stroke with { IsOutward = !stroke.IsOutward });
    }

    /// <summary>In mm/s or degrees a second, as <c>[axis][sample]</c>.</summary>
    private async Task<double[][]> VelocityAsync(Signal signal, Trial trial, CancellationToken cancellation)
    {
        if (!_velocities.TryGetValue(signal, out var velocity))
        {
            var channels = await store.LoadAsync(signal, cancellation);
            velocity = Array.ConvertAll(channels, values => WatchedSignals.Velocity(signal, values));
            _velocities[signal] = velocity;
        }

        var samples = signal.IndexAt(trial.StartS)..signal.IndexAt(trial.EndS);
        return Array.ConvertAll(velocity, axis => axis[samples]);
    }
}
