namespace Biomech.Simulation.Synergies;

/// <summary>A seated posture, in degrees.</summary>
/// <param name="ForearmPitch">From hanging, forwards.</param>
/// <param name="Lean">Of the trunk, away from the moving arm.</param>
public readonly record struct Posture(
    double Abduction = 0,
    double Flexion = 0,
    double ForearmPitch = 0,
    double Rotation = 0,
    double Lean = 0)
{
    public Posture Towards(Posture target, double share) => new(
        double.Lerp(Abduction, target.Abduction, share),
        double.Lerp(Flexion, target.Flexion, share),
        double.Lerp(ForearmPitch, target.ForearmPitch, share),
        double.Lerp(Rotation, target.Rotation, share),
        double.Lerp(Lean, target.Lean, share));
}

/// <summary>A move to a posture, which is then held until the next.</summary>
/// <param name="Ripple">From 0 for a minimum-jerk move to 1 for one that falls apart into three.</param>
public sealed record Move(double StartS, double DurationS, Posture Target, double Ripple = 0);

/// <summary>Camera markers on one arm, in millimetres, with X backwards, Y up and Z to the left.</summary>
internal static class ArmMarkers
{
    public const double RateHz = 140;
    public static readonly string[] Names = ["acromion_left", "acromion_right", "elbow", "wrist_radial", "finger"];
    private const double HalfShouldersMm = 180, UpperArmMm = 300, ForearmMm = 260, HandMm = 180, JitterMm = 0.4;

    /// <summary>As <c>[marker][axis][sample]</c>.</summary>
    public static float[][][] Record(IReadOnlyList<Move> moves, double lengthS, bool isLeft, Random random)
    {
        var count = (int)(lengthS * RateHz);
        float[][][] markers = [.. Names.Select(_ => new[] { new float[count], new float[count], new float[count] })];
        var held = default(Posture);
        var next = 0;
        for (var sample = 0; sample < count; sample++)
        {
            for (; next < moves.Count && sample / RateHz >= moves[next].StartS + moves[next].DurationS; next++)
            {
                held = moves[next].Target;
            }

            var posture = next < moves.Count ? held.Towards(moves[next].Target, Progress(moves[next], sample / RateHz)) : held;
            var positions = Positions(posture, isLeft ? 1 : -1);
            for (var marker = 0; marker < markers.Length; marker++)
            {
                for (var axis = 0; axis < 3; axis++)
                {
                    markers[marker][axis][sample] = (float)(positions[marker][axis] + (JitterMm * (random.NextDouble() - 0.5)));
                }
            }
        }

        return markers;
    }

    private static double Progress(Move move, double timeS)
    {
        var phase = Math.Clamp((timeS - move.StartS) / move.DurationS, 0, 1);
        phase -= move.Ripple * Math.Sin(3 * Math.Tau * phase) / (3 * Math.Tau);
        return phase * phase * phase * (10 - (15 * phase) + (6 * phase * phase));
    }

    private static double[][] Positions(Posture posture, int outwards)
    {
        var abduction = double.SinCosPi(posture.Abduction / 180);
        var flexion = double.SinCosPi(posture.Flexion / 180);
        var pitch = double.SinCosPi(posture.ForearmPitch / 180);
        var rotation = double.SinCosPi(posture.Rotation / 180);
        var lean = double.SinCosPi(outwards * posture.Lean / 180);
        static double[] Along(double[] from, double[] direction, double mm) =>
            [from[0] + (mm * direction[0]), from[1] + (mm * direction[1]), from[2] + (mm * direction[2])];
        double[] neck = [0, 1000, 0], toLeft = [0, lean.SinPi, lean.CosPi];
        double[] upperArm = [-flexion.SinPi * abduction.CosPi, -flexion.CosPi * abduction.CosPi, outwards * abduction.SinPi];
        double[] forearm =
        [
            -pitch.SinPi * rotation.CosPi,
            -pitch.CosPi * abduction.CosPi,
            outwards * ((pitch.SinPi * rotation.SinPi) + (pitch.CosPi * abduction.SinPi)),
        ];
        var elbow = Along(Along(neck, toLeft, outwards * HalfShouldersMm), upperArm, UpperArmMm);
        return
        [
            Along(neck, toLeft, HalfShouldersMm), Along(neck, toLeft, -HalfShouldersMm),
            elbow, Along(elbow, forearm, ForearmMm), Along(elbow, forearm, ForearmMm + HandMm),
        ];
    }
}
