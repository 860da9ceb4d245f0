namespace Biomech.Simulation.Movement;

/// <summary>The body's degrees of freedom, in the order in which they turn, and two things that go with them.</summary>
public enum Dof
{
    TrunkRotation,
    TrunkLateral,
    TrunkFlexion,

    /// <summary>Abduction that comes before flexion, for movements in the frontal plane.</summary>
    ArmSideways,
    ArmForward,

    /// <summary>Abduction that comes after flexion, for movements in the sagittal plane.</summary>
    ArmOutward,
    ArmInternal,
    Elbow,
    Pronation,
    WristFlexion,
    WristRadial,
    Fingers,
    Thumb,
    GripN,
}

/// <summary>In degrees. All zero is standing with the arm hanging, palm to the thigh.</summary>
public sealed class Posture
{
    // About an average adult's.
    private const double TrunkM = 0.45, HalfShouldersM = 0.19, UpperArmM = 0.3, ForearmM = 0.26, PalmM = 0.08, FingerM = 0.05;

    private readonly double[] _values = new double[(int)Dof.GripN + 1];

    public double this[Dof dof]
    {
        get => _values[(int)dof];
        set => _values[(int)dof] = value;
    }

    public static Posture Of(params ReadOnlySpan<(Dof Dof, double Value)> values) => new Posture().With(values);

    public Posture With(params ReadOnlySpan<(Dof Dof, double Value)> changes)
    {
        var changed = new Posture();
        _values.CopyTo(changed._values, 0);
        foreach (var (dof, value) in changes)
        {
            changed[dof] = value;
        }

        return changed;
    }

    /// <summary>
    /// Each segment's rotation in the room and the place of its sensor, in the order of <see cref="SensorSuit.AllSegments"/>.
    /// </summary>
    /// <param name="right">1 for a right arm, -1 for a left one, whose turns about X and Y are reversed.</param>
    /// <param name="carryingAngleDeg">How far the straight forearm points outwards from the line of the upper arm.</param>
    public (Rotation Rotation, Point Place)[] Segments(int right, Rotation facing, double carryingAngleDeg = 0)
    {
        Rotation X(Dof dof, int sign = 1) => Rotation.AboutX(sign * right * this[dof]);
        Rotation Y(Dof dof, int sign = 1) => Rotation.AboutY(sign * right * this[dof]);
        Rotation Z(Dof dof, int sign = 1) => Rotation.AboutZ(sign * this[dof]);
        Point Along(Rotation segment, double downM, double outM = 0) => segment * new Point(0, -downM, right * outM);

        var trunk = facing * Y(Dof.TrunkRotation, -1) * X(Dof.TrunkLateral) * Z(Dof.TrunkFlexion, -1);
        var upper = trunk * X(Dof.ArmSideways, -1) * Z(Dof.ArmForward) * X(Dof.ArmOutward, -1) * Y(Dof.ArmInternal);
        var fore = upper * Z(Dof.Elbow) * Rotation.AboutX(-right * carryingAngleDeg) * Y(Dof.Pronation);
        var hand = fore * X(Dof.WristFlexion) * Z(Dof.WristRadial);
        var finger = hand * X(Dof.Fingers);
        var thumb = hand * Z(Dof.Thumb, -1);
        var shoulder = Along(trunk, -TrunkM, HalfShouldersM);
        var elbow = shoulder + Along(upper, UpperArmM);
        var wrist = elbow + Along(fore, ForearmM);
        var tip = wrist + Along(hand, PalmM) + Along(finger, FingerM);
        return
        [
            (trunk, trunk * new Point(0.1, 0.35, 0)), (trunk, shoulder), (upper, shoulder + Along(upper, 0.22, 0.04)),
            (fore, elbow + Along(fore, 0.22, 0.02)), (hand, wrist + Along(hand, 0.05, 0.015)),
            (thumb, wrist + Along(thumb, 0.09)), (finger, tip), (finger, tip),
        ];
    }
}
