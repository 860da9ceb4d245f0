using MathNet.Numerics.Distributions;
using static Biomech.Simulation.Movement.Dof;

namespace Biomech.Simulation.Movement;

/// <summary>
/// How one arm does the Fugl-Meyer tasks. Impairment makes it slower and less smooth, fall short, and fall into the flexor synergy,
/// by about the differences that Bhagubai (2019) reports.
/// </summary>
/// <param name="impairment">From 0 to 1.</param>
internal sealed class SimulatedArm(double impairment, Random random)
{
    private readonly Dictionary<(string Task, Dof Dof), double> _habits = [];

    public double Impairment => impairment;

    public double MoveS => (1.2 + (0.6 * impairment)) * Math.Exp(Normal.Sample(random, 0, 0.07));

    /// <summary>Each arm has its own habit in each task, and each repetition strays from that.</summary>
    /// <param name="aims">The healthy value and what full impairment adds to it.</param>
    public Posture Aim(string task, params (Dof Dof, double Healthy, double Change)[] aims) => Posture.Of([.. aims.Select(aim =>
    {
        var spread = aim.Dof switch { TrunkFlexion or TrunkLateral or TrunkRotation => 1, GripN => 0.3, _ => 3 };
        _habits.TryAdd((task, aim.Dof), Normal.Sample(random, 0, spread));
        return (aim.Dof, aim.Healthy + (impairment * aim.Change) + _habits[(task, aim.Dof)] + Normal.Sample(random, 0, spread / 2.0));
    })]);

    public void Perform(MovementScript script, string task) => script.To(new Posture(), 0.4).Event(task, () =>
    {
        var goal = GoalOf(task);
        script.Wait(0.7).To(goal, MoveS, 0.7 * impairment,
            task.StartsWith("shoulder", StringComparison.Ordinal) ? (Elbow, 0.5 - (0.4 * impairment)) : null);
        if (task == "wrist")
        {
            var (flexed, extended) =
                (Aim(task, (WristFlexion, 55, -22))[WristFlexion], Aim("extension", (WristFlexion, -55, 25))[WristFlexion]);
            script.To(goal.With((WristFlexion, flexed)), 0.6).To(goal.With((WristFlexion, extended)), 0.8).To(goal, 0.6);
        }
        else
        {
            script.Wait(1);
        }

        script.To(new Posture(), MoveS).Wait(0.6);
    });

    private Posture GoalOf(string task) => task switch
    {
        "flexor-synergy" =>
            Aim(task, (ArmSideways, 102, -22), (ArmForward, 25, 0), (ArmInternal, -45, 15), (Elbow, 130, -14), (Pronation, -82, 35),
            (WristFlexion, 20, 8), (Fingers, 30, 40), (Thumb, -20, 20), (TrunkLateral, -1, -6)),
        "shoulder-flexion" =>
            Aim(task, (ArmForward, 89, -16), (ArmOutward, 6, 22), (Elbow, 4, 28), (Pronation, 3, 16), (WristFlexion, 3, 12),
            (Fingers, 8, 45), (Thumb, -8, 15), (TrunkFlexion, -1, -5)),
        "shoulder-abduction" =>
            Aim(task, (ArmSideways, 95, -26), (ArmForward, 10, 4), (Elbow, 3, 32), (Pronation, 2, -24), (WristFlexion, -4, 14),
            (Fingers, 8, 45), (Thumb, -8, 15), (TrunkLateral, -1, -7)),
        "wrist" => Aim(task, (ArmForward, WristTaskFlexionDeg, -12), (ArmOutward, 8, 20), (Elbow, 2, 18), (Pronation, 80, -10),
            (Fingers, 15, 35)),
        "spherical-grip" =>
            Aim(task, (Elbow, 90, 12), (Pronation, 30, 10), (WristFlexion, -8, 25), (Fingers, 85, 10), (Thumb, 20, 0), (GripN, 12, -6)),
        _ => Aim(task, (ArmForward, 35, -8), (ArmOutward, 3, 22), (Elbow, 70, 10), (WristFlexion, -4, 24), (Fingers, 110, 5),
            (Thumb, 15, 0), (GripN, 6, -2)),
    };

    /// <summary>How far forward the arm is held in the wrist task.</summary>
    public double WristTaskFlexionDeg { get; init; } = 68;
}
