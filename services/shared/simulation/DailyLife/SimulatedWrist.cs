using System.Numerics;
using MathNet.Numerics.Distributions;

namespace Biomech.Simulation.DailyLife;

/// <summary>
/// What an accelerometer on a wrist reads. The wrist goes from one place and tilt to the next in minimum-jerk submovements. The sensor's y
/// points to the hand, and its z away from the back of the wrist.
/// </summary>
/// <param name="reach">The size of its movements against a healthy arm's.</param>
internal sealed class SimulatedWrist(bool isWeaker, double reach, Random random)
{
    private const float Gravity = 9.81f;
    private const double UsualStepM = 0.16;
    private const double UsualTiltRad = 0.2;
    private const double HandlingPitchRad = 0.35;
    private const double HangingPitchRad = -1.35;
    private const double HalfStrideS = 0.55;

    private Submovement _current = new(0, 0, Vector3.Zero, Tilt.Level, Tilt.Level);
    private Vector3 _gravity = Vector3.UnitZ;
    private int _swing = 1;

    /// <summary>The size of the hand's own acceleration at the last time that was asked for, in g.</summary>
    public float EffortG { get; private set; }

    /// <summary>In g, without noise. Times must not go back.</summary>
    public Vector3 At(double timeS, Bout bout)
    {
        EffortG = 0;
        if (bout.Doing == Doing.OffTheWrist)
        {
            return Vector3.UnitZ;
        }

        if (timeS >= _current.EndS)
        {
            if (!bout.Moves(isWeaker))
            {
                return _gravity;
            }

            _current = Next(timeS, bout);
        }

        var durationS = _current.EndS - _current.StartS;
        var share = (timeS - _current.StartS) / durationS;
        var progress = share * share * share * (10 - (15 * share) + (6 * share * share));
        var curvature = 60 * share * (1 - share) * (1 - (2 * share)) / (durationS * durationS);
        var (sinPitch, cosPitch) = MathF.SinCos((float)double.Lerp(_current.From.PitchRad, _current.To.PitchRad, progress));
        var (sinRoll, cosRoll) = MathF.SinCos((float)double.Lerp(_current.From.RollRad, _current.To.RollRad, progress));
        _gravity = new Vector3(cosPitch * sinRoll, sinPitch, cosPitch * cosRoll);
        var ownG = (float)curvature / Gravity * _current.StepM;
        EffortG = ownG.Length();
        return _gravity + ownG;
    }

    private Submovement Next(double startS, Bout bout)
    {
        var size = bout.Vigour * reach;
        var isWalking = bout.Doing == Doing.Walking;
        var durationS = isWalking ? HalfStrideS : ContinuousUniform.Sample(random, 0.55, 0.9);

        // The last one is drawn out to end with its bout.
        var endS = bout.EndS - startS < 2 * durationS ? bout.EndS : startS + durationS;
        double Scatter() => Normal.Sample(random, 0, 1);
        _swing = -_swing;
        var direction = isWalking ? _swing * Vector3.UnitX : Vector3.Normalize(new((float)Scatter(), (float)Scatter(), (float)Scatter()));
        var tilt = isWalking
            ? new Tilt(HangingPitchRad + (_swing * size * UsualTiltRad / 2), 0)
            : new Tilt(HandlingPitchRad + (size * UsualTiltRad * Scatter()), size * UsualTiltRad * Scatter());
        return new Submovement(startS, endS, (float)(size * UsualStepM) * direction, _current.To, tilt);
    }

    /// <param name="PitchRad">Positive with the hand above the elbow.</param>
    private readonly record struct Tilt(double PitchRad, double RollRad)
    {
        public static Tilt Level => default;
    }

    private readonly record struct Submovement(double StartS, double EndS, Vector3 StepM, Tilt From, Tilt To);
}
