using Biomech.Simulation.Movement;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using static Biomech.Simulation.Movement.Dof;

namespace Biomech.Simulation.Drinking;

public enum DrinkEnding
{
    Finished,

    /// <summary>The glass is held away from the mouth for a moment, and brought back.</summary>
    TwoSips,

    /// <summary>The glass gets half-way to the mouth, and is put down again.</summary>
    HalfLifted,

    /// <summary>The hand reaches the glass, and returns without it.</summary>
    NotLifted,
}

/// <summary>When each part of a drink began, in seconds, and in how many submovements the hand went.</summary>
public sealed record ScriptedDrink(
    DrinkEnding Ending, double StartS, double TakenS, double SipStartS, double SipEndS, double PutDownS, double EndS, int Submovements);

/// <summary>
/// How one arm drinks. A deficit of 0 and of 1 give roughly the healthy and the stroke group of Alt Murphy et al. (2011), as far as
/// their values are known at second hand or from memory. They are no norms.
/// </summary>
/// <param name="person">The habits that both arms share.</param>
public sealed class Drinker(double deficit, Habits person, Random random)
{
    // Our own choices: how much an arm and a repetition stray, beside the spread between people.
    private const double ArmSpread = 0.4;
    private const double RepetitionSpread = 0.3;

    // Each submovement begins when this share of the one before is over.
    private const double SubmovementStep = 0.7;

    // And it goes this share of that one's way.
    private const double SubmovementDecay = 0.65;

    private readonly Habits _own = new(random);
    private Posture? _atGlass;

    public static Posture AtTable { get; } =
        Posture.Of((ArmForward, -8), (ArmOutward, 10), (ArmInternal, 12), (Elbow, 100), (Pronation, 70));

    /// <summary>What sensors need first: the pose, a bend of the elbow and a turn of the forearm. It ends at the table.</summary>
    public static MovementScript AfterCalibration() => new MovementScript()
        .Pose("n-pose", new Posture(), durationS: 2.5)
        .Swing("calibration-1", new Posture(), Elbow, byDeg: 110, times: 1)
        .Swing("calibration-2", Posture.Of((Elbow, 90), (Pronation, -50)), Pronation, byDeg: 120, times: 1)
        .To(AtTable, durationS: 1.5);

    /// <summary>From the hand at rest on the table, and back there.</summary>
    public ScriptedDrink Drink(MovementScript script, DrinkEnding ending = DrinkEnding.Finished)
    {
        var pace = double.Lerp(1, 1.75, deficit) * Math.Exp(double.Lerp(0.11, 0.16, deficit) * Stray("pace"));
        var submovements = 0;
        void Move(Posture to, double healthyS, double mostExtra)
        {
            var count = 1 + (int)Math.Max(0, (deficit * mostExtra * (1 + (0.25 * Stray("pieces")))) + random.NextDouble());
            submovements += count;
            script.Along(to, healthyS * pace, share => Progress(share, count));
        }

        // The glass is taken from wherever it was last put down.
        var glass = _atGlass ??= AtGlass();
        var startS = script.NowS;
        Move(glass, 0.85, mostExtra: 1.5);
        var takenS = script.Wait(0.25 * pace).NowS;
        var sipStartS = takenS;
        var sipEndS = takenS;
        if (ending != DrinkEnding.NotLifted)
        {
            var mouth = AtMouth();
            Move(ending == DrinkEnding.HalfLifted ? Between(glass, mouth, 0.3) : mouth, 1.25, mostExtra: 2);
            sipStartS = script.NowS;
            script.Wait(1.3 * pace);
            if (ending == DrinkEnding.TwoSips)
            {
                script.To(Between(glass, mouth, 0.5), 0.7).To(mouth, 0.7).Wait(1);
            }

            sipEndS = script.NowS;
            _atGlass = AtGlass();
            Move(_atGlass, 1.5, mostExtra: 2);
        }

        var putDownS = script.NowS;
        script.Wait(0.3 * pace);
        Move(AtTable, 1.05, mostExtra: 1.5);
        return new ScriptedDrink(ending, startS, takenS, sipStartS, sipEndS, putDownS, EndS: script.NowS, submovements);
    }

    /// <summary>The sum of overlapping minimum-jerk submovements, each shorter than the one before.</summary>
    private static double Progress(double share, int count)
    {
        var length = 1 / (1 + (SubmovementStep * (count - 1)));
        var done = 0.0;
        var whole = 0.0;
        for (var part = 0; part < count; part++)
        {
            var way = Math.Pow(SubmovementDecay, part);
            done += way * MovementScript.MinimumJerk((share / length) - (SubmovementStep * part));
            whole += way;
        }

        return done / whole;
    }

    private static Posture Between(Posture from, Posture to, double share) =>
        Posture.Of([.. Enum.GetValues<Dof>().Select(dof => (dof, double.Lerp(from[dof], to[dof], share)))]);

    /// <summary>With as much shoulder flexion as puts the hand round a glass on the table.</summary>
    private static Posture RaisedToGlass(Posture posture)
    {
        const double GripAboveRestM = 0.03;
        static double HandHeightM(Posture of) => of.Segments(1, Rotation.AboutY(0))[4].Place.Y;
        var gripM = HandHeightM(AtTable) + GripAboveRestM;
        var flexionDeg = Bisection.FindRoot(degrees => HandHeightM(posture.With((ArmForward, degrees))) - gripM, 0, 100, accuracy: 1e-6);
        return posture.With((ArmForward, flexionDeg));
    }

    /// <summary>In standard deviations between people.</summary>
    private double Stray(string trait) => person.Of(trait) + (ArmSpread * _own.Of(trait)) + Normal.Sample(random, 0, RepetitionSpread);

    /// <summary>The trunk makes up for an elbow that straightens less.</summary>
    private Posture AtGlass() => RaisedToGlass(Posture.Of(
        (TrunkFlexion, double.Lerp(3, 8.7, deficit) * Math.Exp(0.45 * Stray("lean"))),
        (ArmOutward, double.Lerp(8, 14, deficit) + (2 * Stray("outward"))),
        (ArmInternal, 28),
        (Elbow, double.Lerp(53.5, 64, deficit) + (6.5 * Stray("elbow"))),
        (Pronation, 5)));

    private Posture AtMouth() => Posture.Of(
        (TrunkFlexion, double.Lerp(0.5, 3, deficit)),
        (ArmForward, 50 + (3 * Stray("lift"))),
        (ArmOutward, double.Lerp(20, 34, deficit) + (5.5 * Stray("outward"))),
        (ArmInternal, 22),
        (Elbow, 132 + (2 * Stray("bend"))),
        (Pronation, 25));
}
