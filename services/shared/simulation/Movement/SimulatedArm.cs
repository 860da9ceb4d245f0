using MathNet.Numerics.Distributions;
using static Biomech.Simulation.Movement.Dof;

namespace Biomech.Simulation.Movement;

/// <summary>When a task's posture was taken up, reached, left and put down again, in seconds.</summary>
public readonly record struct Lift(string Task, double StartS, double RaisedS, double LowerS, double EndS);

/// <summary>How one arm does its tasks. A deficit takes it towards the affected postures, more slowly and less smoothly.</summary>
/// <param name="deficit">0 for an unaffected arm, and 1 for the average affected one.</param>
/// <param name="person">The habits that both arms share.</param>
public sealed class SimulatedArm(double deficit, Habits person, Random random)
{
    // Our own choices: how much an arm and a repetition stray, beside the spread between people.
    private const double ArmSpread = 0.45;
    private const double RepetitionSpread = 0.25;

    private readonly Habits _own = new(random);

    /// <summary>Where each trial begins and ends.</summary>
    public Posture Rest { get; init; } = new();

    /// <summary>A spastic elbow straightens no further than this.</summary>
    public double LeastElbowDeg { get; init; } = double.NegativeInfinity;

    public double Hesitation => 0.35 * deficit;

    public static double DeficitOf(double impairment) => impairment / SimulatedParticipant.MeanImpairment;

    /// <summary>
    /// Bhagubai's affected arms scatter far more than the unaffected ones, so here the deficit goes by the square, whose mean is 1.06.
    /// </summary>
    public static SimulatedArm AfterStroke(SimulatedParticipant participant, string side, Habits person, Random random) =>
        new(side == participant.Affected ? Math.Pow(DeficitOf(participant.Impairment), 2) / 1.06 : 0, person, random);

    public double NextMoveS() => (1.2 + (0.35 * deficit)) * Math.Exp(Normal.Sample(random, 0, 0.07));

    /// <summary>People differ most, a person's two arms less, and repetitions least.</summary>
    public Posture Reach(string task, params Aim[] aims) => Posture.Of([.. aims.Select(aim =>
    {
        var spread = aim.Dof switch { TrunkFlexion or TrunkLateral or TrunkRotation => 2, GripN => 0.6, Fingers or Thumb => 10, _ => 7 };
        var trait = $"{task} {aim.Dof}";
        var stray = person.Of(trait) + (ArmSpread * _own.Of(trait)) + Normal.Sample(random, 0, RepetitionSpread);
        return (aim.Dof, double.Lerp(aim.Unaffected, aim.Affected, deficit) + (spread * stray));
    })]);

    /// <summary>One trial of a task from <see cref="FuglMeyerAims"/>, between two rests.</summary>
    public Lift Perform(MovementScript script, string task, IReadOnlyDictionary<string, Aim[]> aims)
    {
        var lift = default(Lift);
        script.To(Rest, 0.4).Event(task, () =>
        {
            // The worse the arm, the sooner the elbow joins in.
            var goal = Reach(task, aims[task]);
            goal[Elbow] = Math.Max(goal[Elbow], LeastElbowDeg);
            var startS = script.Wait(0.7).NowS;
            var isStraight = task.StartsWith("shoulder", StringComparison.Ordinal);
            var raisedS = script.To(goal, NextMoveS(), Hesitation, isStraight ? (Elbow, 0.5 - (0.25 * deficit)) : null).NowS;
            if (task == "wrist")
            {
                Posture End(string name) => goal.With((WristFlexion, Reach(name, aims[name])[WristFlexion]));
                script.To(End(FuglMeyerAims.WristFlexed), 0.6).To(End(FuglMeyerAims.WristExtended), 0.8).To(goal, 0.6);
            }
            else
            {
                script.Wait(1);
            }

            var lowerS = script.NowS;
            script.To(Rest, NextMoveS());
            lift = new Lift(task, startS, raisedS, lowerS, EndS: script.NowS);
            script.Wait(0.6);
        });
        return lift;
    }
}
