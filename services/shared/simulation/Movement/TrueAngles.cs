namespace Biomech.Simulation.Movement;

/// <summary>The angles that a script was written in, ten times a second.</summary>
internal static class TrueAngles
{
    /// <summary>Shoulder flexion and abduction are in the form of the plane in which each movement was scripted.</summary>
    public static void Write(string path, MovementScript script, bool isReaching)
    {
        var timesS = Enumerable.Range(0, (int)(script.NowS * 10)).Select(step => step / 10.0).ToArray();
        var postures = Array.ConvertAll(timesS, script.At);
        (string, double[], int) Column(string name, Func<Posture, double> of) =>
            (name, Array.ConvertAll(postures, posture => of(posture)), 2);
        static double Elevation((Rotation Rotation, Point)[] body) =>
            double.RadiansToDegrees(Math.Acos(Math.Min(1, body[0].Rotation.Y.Dot(body[2].Rotation.Y))));

        (string Name, Dof Dof)[] plain =
        [
            ("trunk_flexion", Dof.TrunkFlexion), ("trunk_lateral_flexion", Dof.TrunkLateral), ("trunk_rotation", Dof.TrunkRotation),
            ("elbow_flexion", Dof.Elbow), ("forearm_pronation", Dof.Pronation), ("wrist_flexion", Dof.WristFlexion),
            ("wrist_radial_deviation", Dof.WristRadial), ("thumb_flexion", Dof.Thumb), ("index_flexion", Dof.Fingers),
            ("middle_flexion", Dof.Fingers),
        ];
        TextTableFile.WriteColumns(path,
        [
            ("time_s", timesS, 1),
            Column("shoulder_flexion", posture => isReaching
                ? 180 * double.AsinPi(double.SinPi(posture[Dof.ArmForward] / 180) * double.CosPi(posture[Dof.ArmOutward] / 180))
                : posture[Dof.ArmForward]),
            Column("shoulder_abduction", posture => posture[Dof.ArmSideways] + posture[Dof.ArmOutward]),
            Column("shoulder_elevation", posture => Elevation(posture.Segments(1, Rotation.AboutY(0)))),
            .. plain.Select(angle => Column(angle.Name, posture => posture[angle.Dof])),
        ]);
    }
}
