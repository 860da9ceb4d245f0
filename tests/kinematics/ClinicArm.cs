using Biomech.Simulation.Movement;

namespace Biomech.Kinematics.Tests;

/// <summary>One arm whose sensors stay in place over several recordings, in each of which the person faces anew.</summary>
internal sealed class ClinicArm
{
    private const int RateHz = 50;

    private readonly Random _random;
    private readonly SimulatedArm _arm;

    /// <param name="seed">An odd one is a left arm.</param>
    /// <param name="rest">How the arm is held in the pose and between trials.</param>
    public ClinicArm(int seed, Func<Habits, Posture> rest)
    {
        _random = new Random(seed);
        var side = seed % 2 == 1 ? "left" : "right";
        Rest = rest(new Habits(_random));
        _arm = new SimulatedArm(deficit: 0.5, new Habits(_random), _random) { Rest = Rest };
        var mountings = SensorMountings.Strapped(side, _random);
        Suit = new SensorSuit(side, SensorSuit.ArmSegments, RateHz, RateHz, Seed: 0) { Mountings = mountings };
    }

    public Posture Rest { get; }

    public SensorSuit Suit { get; set; }

    public string Protocol { get; init; } = "n-pose";

    public Visit Record(Action<MovementScript> act)
    {
        var script = new MovementScript(Rest).Wait(1);
        act(script);
        return new Visit(Protocol, script.Wait(1), Suit with { Seed = _random.Next() });
    }

    public Visit Pose() => Record(script => script.Pose("n-pose", Rest, durationS: 3));

    /// <summary>A recording of the tasks that names these others as its calibration.</summary>
    public Visit Trials(string[] tasks, params IEnumerable<Visit> calibrations)
    {
        var visit = Record(script => Array.ForEach(tasks, task => _arm.Perform(script, task, FuglMeyerAims.AfterStroke)));
        visit.Calibrations.AddRange(calibrations);
        return visit;
    }
}
