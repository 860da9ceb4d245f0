using Biomech.Simulation.Movement;

namespace Biomech.Simulation.Drinking;

/// <summary>A drink's measures as they were scripted, with no noise, filter or threshold.</summary>
public static class TrueDrink
{
    private const double StepS = 0.01;

    /// <summary>Drinking is taken to last while the hand is this near to where it is in the sip. No rule is that exact.</summary>
    private const double AtMouthM = 0.04;

    /// <summary>By <c>measure.target</c>, in the units of the outcomes. All are NaN for a drink that was not finished.</summary>
    public static OrderedDictionary<string, double> Of(ScriptedDrink drink, MovementScript script, DrinkingMarkers markers)
    {
        var sip = markers.BodyAt(drink.SipStartS).Hand;
        var atMouth = Times(drink.TakenS, drink.PutDownS).FindAll(timeS => Distance(markers.BodyAt(timeS).Hand, sip) < AtMouthM);
        var reaching = Times(drink.StartS, drink.TakenS);
        var whole = Times(drink.StartS, drink.EndS);
        var start = markers.BodyAt(drink.StartS);
        double Elbow(double timeS) => script.At(timeS)[Dof.Elbow];
        double Speed(double timeS) => Distance(markers.BodyAt(timeS + (StepS / 2)).Hand, markers.BodyAt(timeS - (StepS / 2)).Hand) / StepS;
        var truth = new OrderedDictionary<string, double>
        {
            ["duration.movement"] = drink.EndS - drink.StartS,
            ["phase_duration.reaching"] = drink.TakenS - drink.StartS,
            ["phase_duration.forward_transport"] = atMouth[0] - drink.TakenS,
            ["phase_duration.drinking"] = atMouth[^1] - atMouth[0],
            ["phase_duration.back_transport"] = drink.PutDownS - atMouth[^1],
            ["phase_duration.returning"] = drink.EndS - drink.PutDownS,
            ["movement_units.total"] = drink.Submovements,
            ["hand_peak_speed.reaching"] = reaching.Max(Speed),
            ["time_to_peak_speed.reaching"] = reaching.MaxBy(Speed) - drink.StartS,
            ["elbow_peak_speed.reaching"] = reaching.Max(timeS => (Elbow(timeS - (StepS / 2)) - Elbow(timeS + (StepS / 2))) / StepS),
            ["least_elbow_flexion.reaching"] = reaching.Min(Elbow),
            ["greatest_elbow_flexion.drinking"] = atMouth.Max(Elbow),
            ["greatest_shoulder_flexion.reaching"] = reaching.Max(timeS => script.At(timeS)[Dof.ArmForward]),
            ["greatest_shoulder_abduction.drinking"] = atMouth.Max(timeS => FrontalDeg(script.At(timeS))),
            ["trunk_displacement.sternum"] = whole.Max(timeS => Distance(markers.BodyAt(timeS).Sternum, start.Sternum)),
        };
        var isFinished = drink.Ending is DrinkEnding.Finished or DrinkEnding.TwoSips;
        return isFinished ? truth : new(truth.Select(entry => KeyValuePair.Create(entry.Key, double.NaN)));
    }

    private static List<double> Times(double fromS, double toS) =>
        [.. Enumerable.Range(0, (int)Math.Round((toS - fromS) / StepS) + 1).Select(step => fromS + (step * StepS))];

    private static double Distance(Point from, Point to)
    {
        var line = to + (-1 * from);
        return Math.Sqrt(line.Dot(line));
    }

    /// <summary>Seen from the front, an arm that is flexed looks shorter, and so further out.</summary>
    private static double FrontalDeg(Posture posture) =>
        180 * double.AtanPi(double.TanPi(posture[Dof.ArmOutward] / 180) / double.CosPi(posture[Dof.ArmForward] / 180));
}
