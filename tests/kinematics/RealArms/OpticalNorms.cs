using Biomech.Contracts.V1;
using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Evidence;
using Biomech.Kinematics.Geometry;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Biomech.Kinematics.Tests.RealArms;

/// <summary>
/// What one person's optical landmarks say about the constants that the calibration takes from people.
/// </summary>
internal sealed record OpticalNorms(Dictionary<string, double> PoseDeg, Vec3[] MountingsDeg, double CarryingDeg)
{
    public static readonly string[] Angles =
        ["shoulder_flexion", "shoulder_abduction", "shoulder_rotation",
            "shoulder_elevation", "elbow_flexion", "forearm_pronation"];

    private static readonly string[] Segments = ["sternum", "upper_arm", "forearm"];

    public static ArmNorms Pooled(IReadOnlyList<OpticalNorms> people) => new(
        Angles.Where(angle => angle != "shoulder_elevation").ToDictionary(angle => angle, angle =>
            new Norm(people.Average(person => person.PoseDeg[angle]), people.Select(person => person.PoseDeg[angle])
                .StandardDeviation())),
        Segments.Index().ToDictionary(segment => segment.Item, segment => new StrapTilt(
            segment.Index == 0 ? 0 : people.Average(person => person.MountingsDeg[segment.Index].X),
            people.Average(person => person.MountingsDeg[segment.Index].Y))),
        people.Average(person => person.CarryingDeg));

    /// <summary>Fits three mountings and two headings to the reference angles, from the square mountings.</summary>
    public static OpticalNorms Of(string person)
    {
        var recording = PublicArms.Person(person, PublicArms.Settings());
        var reference = PublicArms.TableOf(person, "reference");
        var pose = recording.Grid.RunOf(recording.Trials[0]);
        var squared = recording.Signals.Select(signal =>
        {
            var sensor = Array.ConvertAll(signal.OrientationsOn(recording.Grid), orientation => orientation.Mirrored);
            var forward = signal.Name == "sternum" ? Vec3.UnitZ : -Vec3.UnitX;
            var square = Strapping.SquareMountings.Where(mounting => mounting.XAxis.Dot(forward) > 0.9)
                .MaxBy(mounting => (sensor[pose.Start] * mounting).Up.Z);
            return Array.ConvertAll(sensor, orientation => orientation * square);
        }).ToArray();
        var moments = recording.Grid.RunOf(recording.Trials[1]).Indices.Where(index => index % 40 == 0).ToArray();

        (Quat Shoulder, Quat Elbow) Joints(Vector<double> x, int index)
        {
            Quat Segment(int at, double headingRad) =>
                Quat.AboutZ(headingRad) * squared[at][index] * Quat.Exp(
                    new Vec3(x[3 * at], x[(3 * at) + 1], x[(3 * at) + 2]));
            return (Segment(0, 0).Inverse * Segment(1, x[9]), Segment(1, x[9]).Inverse * Segment(2, x[10]));
        }

        Vector<double> Misses(Vector<double> x) => Vector<double>.Build.DenseOfEnumerable(moments.SelectMany(index =>
        {
            var (shoulder, elbow) = Joints(x, index);
            var arm = JointAngles.ArmOf(shoulder);
            double[] ours =
            [
                JointAngles.ShoulderFlexion(arm, ShoulderForm.Sagittal),
                    JointAngles.ShoulderAbduction(arm, ShoulderForm.Sagittal),
                JointAngles.ShoulderRotation(shoulder, ShoulderForm.Sagittal), JointAngles.ShoulderElevation(arm),
                JointAngles.ElbowFlexion(elbow), JointAngles.Pronation(elbow),
            ];
            return ours.Select((degrees, at) => at is 0 or 2 && reference["shoulder_abduction"][index] > 60
                ? 0
                : Math.IEEERemainder(degrees - reference[Angles[at]][index], 360))
                .Select(miss => double.IsFinite(miss) ? miss : 0);
        }));

        var fit = Vector<double>.Build.Dense(11);
        for (var step = 0; step < 8; step++)
        {
            var misses = Misses(fit);
            var slopes = Matrix<double>.Build.DenseOfColumnVectors(Enumerable.Range(0, 11)
                .Select(unknown =>
                (Misses(fit.MapIndexed((at, value) => at == unknown ? value + 1e-5 : value)) - misses) / 1e-5));
            fit -= slopes.TransposeThisAndMultiply(slopes).Solve(slopes.TransposeThisAndMultiply(misses));
        }

        return new OpticalNorms(
            Angles.ToDictionary(angle => angle, angle => reference[angle][pose.Range].Where(double.IsFinite).Average()),
            [.. Enumerable.Range(0, 3)
                .Select(at => 180 / Math.PI * new Vec3(fit[3 * at], fit[(3 * at) + 1], fit[(3 * at) + 2]))],
            moments.Average(index => JointAngles.CarryingAngle(Joints(fit, index).Elbow)));
    }
}
