using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Numerics;

namespace Biomech.Kinematics;

/// <summary>All of a recording that its joint angles depend on.</summary>
internal sealed class MovementRecording(
    IReadOnlyList<LoadedSignal> signals, IReadOnlyList<Trial> trials, Side side, KinematicsSettings settings)
{
    public const string NeutralPoseEvent = "n-pose";

    public IReadOnlyList<LoadedSignal> Signals => signals;

    /// <summary>Calibration items included.</summary>
    public IReadOnlyList<Trial> Trials => trials;

    public Side Side => side;

    public KinematicsSettings Settings => settings;

    public bool IsOfDrinking => settings.DrinkingTask != "";

    public TimeGrid Grid { get; } = GridOf([.. signals.Select(signal => signal.Description)]);

    public IEnumerable<IndexRun> NeutralPoses =>
        trials.Where(trial => trial.Task == NeutralPoseEvent).Select(Grid.RunOf);

    public IEnumerable<LoadedSignal> SensorSignals => signals.Where(signal =>
        signal.Kind is SignalKind.Acc or SignalKind.Gyr or SignalKind.Mag or SignalKind.Orientation
            && !signal.Description.IsTPoseSegment);

    public IEnumerable<LoadedSignal> SignalsOf(SignalKind kind) => signals.Where(signal => signal.Kind == kind);

    /// <summary>The gyroscopes set the times where there are any, since their samples are integrated.</summary>
    private static TimeGrid GridOf(List<Signal> signals)
    {
        var timed = signals.FindAll(signal => signal.Kind is not (SignalKind.Acc or SignalKind.Mag));
        if (timed.Count == 0)
        {
            throw new BadInputException(
                "Its movement signals could not be put on the first clock; see the synchronizer's warning.");
        }

        var gyroscopes = timed.FindAll(signal => signal.Kind == SignalKind.Gyr);
        return TimeGrid.Spanning(gyroscopes.Count > 0 ? gyroscopes : timed);
    }
}
