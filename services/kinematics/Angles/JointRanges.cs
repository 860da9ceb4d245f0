using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Geometry;
using MathNet.Numerics.Statistics;

namespace Biomech.Kinematics.Angles;

/// <summary>The angles that no arm can make, whatever measured them.</summary>
internal static class JointRanges
{
    /// <summary>
    /// The sine of 45°. With one of the shoulder's two angles beyond that, the other is magnified and has no range.
    /// </summary>
    private const double MostOutOfPlane = 0.71;

    // The ends of a supple person's range, and some 20° more for the errors of measuring. Round values of ours.
    private static readonly Dictionary<string, Range> Ranges = new()
    {
        [ArmAngles.TrunkFlexion] = new(-100, 135),
        [ArmAngles.ShoulderFlexion] = new(-78, 215),
        [ArmAngles.ShoulderAbduction] = new(-65, 215),
        [ArmAngles.ShoulderElevation] = new(-5, 185),
        [ArmAngles.ShoulderRotation] = new(-185, 185),
        [ArmAngles.ElbowFlexion] = new(-35, 160),
        [ArmAngles.ElbowInnerAngle] = new(20, 215),
        [ArmAngles.ForearmPronation] = new(-135, 135),
        [ArmAngles.WristFlexion] = new(-120, 120),
        [ArmAngles.WristRadialDeviation] = new(-75, 60),
        [ArmAngles.ThumbFlexion] = new(-110, 185),
        [ArmAngles.IndexFlexion] = new(-85, 300),
        [ArmAngles.MiddleFlexion] = new(-85, 300),
    };

    /// <summary>Shifts an unwrapped angle by whole turns into its range, as for an elbow that rests at 358°.</summary>
    public static double[] Anchored(string angle, double[] degrees)
    {
        if (!Ranges.TryGetValue(angle, out var range) || LooksLikeRadiansMisread(range, degrees))
        {
            return degrees;
        }

        var turns = Math.Round((degrees.Where(double.IsFinite).Median() - range.MiddleDeg) / 360);
        return double.IsFinite(turns) ? Array.ConvertAll(degrees, value => value - (360 * turns)) : degrees;
    }

    /// <summary>
    /// Flags each angle where it is impossible, and names the likely cause where that is inside a trial.
    /// </summary>
    /// <param name="remedy">What to check for angles from this source.</param>
    public static void Check(IEnumerable<string> angles, string remedy,
        AngleSeries series, IReadOnlyList<Trial> trials, QualityLog log)
    {
        foreach (var angle in angles.Where(Ranges.ContainsKey))
        {
            var range = Ranges[angle];
            var degrees = series.Angles[angle];
            if (LooksLikeRadiansMisread(range, degrees))
            {
                log.FlagAngle(angle, KinematicsFlags.ImplausibleAngle);
                log.Check("Angles", Verdict.Bad,
                    $"{angle} reaches {degrees.Where(double.IsFinite).MaxBy(Math.Abs):0}°, which no joint can.",
                    "Its numbers seem to be degrees that were declared as rad: correct its unit.");
                continue;
            }

            var other = OtherShoulderAngle(angle, series);
            bool IsImpossibleAt(int index) => range.ExcessDeg(degrees[index]) > 0
                && !(other is not null && Math.Abs(Math.Sin(other[index] * Radians.Degree)) > MostOutOfPlane);
            series.Flag(angle, KinematicsFlags.ImplausibleAngle, IsImpossibleAt);
            var impossible = trials.Where(trial => !trial.IsCalibration)
                .SelectMany(trial => series.Grid.RunOf(trial).Indices).Where(IsImpossibleAt).ToList();
            if (impossible.Count > 0)
            {
                var worst = impossible.MaxBy(index => range.ExcessDeg(degrees[index]));
                log.Check("Angles", Verdict.Doubtful,
                    $"{angle} is {degrees[worst]:0}° at {series.Grid.TimeOf(worst):0.#} s; "
                        + $"no arm goes beyond {range.LowDeg} to {range.HighDeg}°.",
                    remedy);
            }
        }
    }

    private static double[]? OtherShoulderAngle(string angle, AngleSeries series)
    {
        if (angle == ArmAngles.ShoulderFlexion)
        {
            return series.Angles.GetValueOrDefault(ArmAngles.ShoulderAbduction);
        }

        return angle == ArmAngles.ShoulderAbduction ? series.Angles.GetValueOrDefault(ArmAngles.ShoulderFlexion) : null;
    }

    /// <summary>More than two turns, which would be a possible angle if it were 57 times smaller.</summary>
    private static bool LooksLikeRadiansMisread(Range range, double[] degrees)
    {
        var largest = degrees.Where(double.IsFinite).DefaultIfEmpty().MaxBy(Math.Abs);
        return Math.Abs(largest) > 720 && range.ExcessDeg(largest * Radians.Degree) == 0;
    }

    private readonly record struct Range(double LowDeg, double HighDeg)
    {
        public double MiddleDeg => (LowDeg + HighDeg) / 2;

        public double ExcessDeg(double degrees) => Math.Abs(degrees - Math.Clamp(degrees, LowDeg, HighDeg));
    }
}
