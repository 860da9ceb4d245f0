using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.Numerics;
using Biomech.Synchronizer.Clocks;

namespace Biomech.Synchronizer.Trials;

/// <summary>Finds the trials in the output's synchronised signals. What the user marked wins over what is detected.</summary>
internal sealed class TrialFinder(IChunkStore store, SynchronizerSettings settings, StepOutput output, TimelineDetails details)
{
    private readonly Dictionary<Signal, double[][]> _velocities = new(ReferenceEqualityComparer.Instance);

    /// <param name="firstClock">The span of the signals that were recorded on the first clock.</param>
    public async Task AddTrialsAsync(IEnumerable<Event> events, (double StartS, double EndS) firstClock, CancellationToken cancellation)
    {
        var span = (StartS: output.Signals.Min(signal => signal.StartS), EndS: output.Signals.Max(signal => signal.EndS));
        var given = EventTrials.Of(events, span, settings.Task, output);
        if (given.Count > 0 && given.All(trial => trial.EndS <= trial.StartS))
        {
            throw new BadInputException(
                $"Every event lies outside the signals ({span.StartS:0.###} to {span.EndS:0.###} s). Give onsets in seconds on the first "
                    + "file's clock.");
        }

        if (given.All(trial => trial.IsCalibration))
        {
            given.AddRange(await WithoutEventsAsync(firstClock, cancellation));
        }

        var trials = new List<Trial>();
        foreach (var trial in given)
        {
            var isSet = TimingOf(trial).Detector is MovementDetector.Speed or MovementDetector.Position && !IsExcluded(trial);
            trials.AddRange(isSet ? await SplitAsync(trial, cancellation) : [trial]);
        }

        var counts = new Dictionary<string, int>();
        foreach (var trial in trials.OrderBy(trial => trial.StartS))
        {
            var cell = string.Join('\0', trial.Labels.Select(label => $"{label.Key}={label.Value}").Prepend(trial.Task));
            trial.Repetition = counts[cell] = counts.GetValueOrDefault(cell) + 1;
            if (IsExcluded(trial))
            {
                output.Methods.Add($"Repetition {trial.Repetition} of {trial.Task} was excluded.");
                continue;
            }

            if (TimingOf(trial).Detector == MovementDetector.Gyroscope)
            {
                await MarkMovementAsync(trial, cancellation);
            }

            output.Trials.Add(trial);
        }
    }

    private TaskTiming TimingOf(Trial trial) => settings.Tasks.GetValueOrDefault(trial.Task) ?? new TaskTiming();

    private bool IsExcluded(Trial trial) =>
        trial.Flags.Contains(EventTrials.ExcludedFlag) || TimingOf(trial).ExcludedRepetitions.Contains(trial.Repetition);

    private async Task<IEnumerable<Trial>> WithoutEventsAsync((double StartS, double EndS) span, CancellationToken cancellation)
    {
        if (settings.TrialsBetweenResets && output.Signals.FirstOrDefault(signal => signal.Kind == SignalKind.Counter) is { } counter)
        {
            var resets = SyncMarks.Resets((await store.LoadAsync(counter, cancellation))[0]);
            if (resets.Length > 0 && resets.Length % 2 == 0)
            {
                output.Describe("Each two counter resets in a row bounded one trial.");
                return resets.Select(index => counter.TimeOf((int)index)).Chunk(2)
                    .Select(pair => new Trial { Task = settings.Task, StartS = pair[0], EndS = pair[1], Origin = TrialOrigin.Detected });
            }

            output.AddCheck("Trials", Verdict.Doubtful,
                $"'{counter.Name}' has {resets.Length} reset(s), which make no pairs, so the recording is one trial.",
                "Give an events table.");
        }

        return [new Trial { Task = settings.Task, StartS = span.StartS, EndS = span.EndS, Origin = TrialOrigin.WholeRecording }];
    }

    private async Task MarkMovementAsync(Trial trial, CancellationToken cancellation)
    {
        var timing = TimingOf(trial);
        var isMarked = trial.MarksS.ContainsKey("onset") && trial.MarksS.ContainsKey("offset");
        if (isMarked || Watched(trial, SignalKind.Gyr) is not { } gyroscope)
        {
            return;
        }

        var first = gyroscope.IndexAt(trial.StartS);
        var speed = Magnitude.Of(await VelocityAsync(gyroscope, trial, cancellation));
        var bounds = MovementBounds.Find(speed, Math.Max(2, (int)(timing.BaselineS * gyroscope.RateHz)));
        if (bounds is not { ReachesRest: true })
        {
            trial.Flags.Add("movement_not_bounded");
            output.AddCheck("Trials", Verdict.Doubtful,
                $"{gyroscope.Name} shows no movement between two rests in {trial.Task} {trial.Repetition}, so the trial's edge was taken.",
                $"Let the event begin {timing.BaselineS} s before the movement and end after it, or give mark_onset and mark_offset.");
        }

        if (bounds is null)
        {
            return;
        }

        var (onsetS, offsetS) =
            (Math.Max(trial.StartS, gyroscope.TimeOf(first + bounds.Onset) - timing.LeadInS), gyroscope.TimeOf(first + bounds.Offset));
        if (onsetS < trial.OffsetS && offsetS > trial.OnsetS)
        {
            trial.MarksS.TryAdd("onset", onsetS);
            trial.MarksS.TryAdd("offset", offsetS);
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

    private async Task<IEnumerable<Trial>> SplitAsync(Trial set, CancellationToken cancellation)
    {
        var timing = TimingOf(set);
        if (Watched(set, SignalKind.Marker, SignalKind.Angle, SignalKind.Gyr) is { } signal)
        {
            var first = signal.IndexAt(set.StartS);
            var threshold = signal.Kind == SignalKind.Marker ? timing.MarkerSpeedMmS : timing.AngularSpeedDegS;
            var velocity = await VelocityAsync(signal, set, cancellation);
            var found = Strokes.Find(velocity, signal.RateHz, timing.Detector == MovementDetector.Speed ? threshold : null);
            var strokes = (await new StrokeDirection(store, output, timing).OrientAsync(found, set, signal, cancellation))
                .Where(stroke => stroke.Run.Length >= timing.MinDurationS * signal.RateHz)
                .Select(stroke => new Trial
                {
                    Task = stroke.IsOutward
                        ? timing.HasOutwardTask ? timing.OutwardTask : set.Task
                        : timing.HasReturnTask ? timing.ReturnTask : $"{set.Task}-return",
                    StartS = Math.Max(set.StartS, signal.TimeOf(first + stroke.Run.Start) - timing.LeadInS),
                    EndS = signal.TimeOf(first + stroke.Run.End),
                    Origin = TrialOrigin.Detected,
                    Flags = { set.Flags },
                    Labels = { set.Labels },
                }).ToList();
            if (strokes.Count > 0)
            {
                output.Describe($"Sets of {set.Task} were cut into strokes at the reversals of {signal.Name} along its main axis (Urra).");
                details.Sets.Add(
                    new StrokeSet { Task = set.Task, StartS = set.StartS, EndS = set.EndS, Sensor = signal.Name, Kind = signal.Kind });
                return strokes;
            }
        }

        output.AddCheck("Trials", Verdict.Bad, $"No repetitions were found in {set.Task} from {set.StartS:0.##} s, so it is one trial.",
            $"Name a marker, angle or gyroscope that moves in synchronizer.tasks.{set.Task}.sensors, or list the repetitions as events.");
        set.Flags.Add("movement_not_bounded");
        return [set];
    }

    /// <summary>The first of the task's sensors that was well tracked, else the best tracked.</summary>
    private Signal? Watched(Trial trial, params SignalKind[] kinds)
    {
        var usable = output.Signals.Where(signal => kinds.Contains(signal.Kind)
            && signal.IndexAt(trial.EndS) - signal.IndexAt(trial.StartS) > 2);
        var names = TimingOf(trial).Sensors;
        return (names.Count == 0 ? usable : names.SelectMany(name => usable.Where(signal => signal.Name == name)))
            .MinBy(signal => Math.Max(0.15 * (trial.EndS - trial.StartS), signal.Gaps.Where(gap => !gap.Bridged)
                .Sum(gap => Math.Max(0, Math.Min(gap.EndS, trial.EndS) - Math.Max(gap.StartS, trial.StartS)))));
    }

    /// <summary>In mm/s or degrees a second, as <c>[axis][sample]</c>.</summary>
    private async Task<double[][]> VelocityAsync(Signal signal, Trial trial, CancellationToken cancellation)
    {
        if (!_velocities.TryGetValue(signal, out var velocity))
        {
            _velocities[signal] = velocity = [.. (await store.LoadAsync(signal, cancellation)).Select(values => signal.Kind switch
            {
                SignalKind.Gyr => Array.ConvertAll(values, double.RadiansToDegrees),
                SignalKind.Angle => Differences.Central(Differences.UnwrapDegrees(values), signal.RateHz),
                _ => Differences.Central(values, 1000 * signal.RateHz),
            })];
        }

        return [.. velocity.Select(axis => axis[signal.IndexAt(trial.StartS)..signal.IndexAt(trial.EndS)])];
    }
}
