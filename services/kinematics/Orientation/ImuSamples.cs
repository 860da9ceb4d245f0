using Biomech.Kinematics.Geometry;
using Biomech.Numerics;

namespace Biomech.Kinematics.Orientation;

/// <summary>One sensor's readings on a regular grid, in its own axes. NaN marks a missing one.</summary>
/// <param name="Gyr">In rad/s, over the interval that ends at the sample.</param>
/// <param name="Acc">In m/s2, with gravity.</param>
/// <param name="Mag">In any unit.</param>
internal sealed record ImuSamples(double RateHz, Vec3[] Gyr, Vec3[] Acc, Vec3[]? Mag = null)
{
    public const double Gravity = 9.81;

    public int Length => Gyr.Length;

    /// <summary>What an ideal sensor that only turns would have read.</summary>
    public static ImuSamples Of(Quat[] orientations, double rateHz) => new(
        rateHz,
        [.. orientations.Select((now, index) => rateHz * (orientations[Math.Max(index - 1, 0)].Inverse * now).RotationVector)],
        Array.ConvertAll(orientations, orientation => Gravity * orientation.Up));

    public int SamplesIn(double seconds) => Math.Max(1, (int)Math.Round(seconds * RateHz));

    public ImuSamples Part(IndexRun run) => run.Length == Length ? this : new(RateHz, Gyr[run.Range], Acc[run.Range], Mag?[run.Range]);

    public bool IsKnownAt(int index) => Gyr[index].IsFinite && Acc[index].IsFinite;

    /// <summary>The unbroken runs in which both gyroscope and accelerometer are known.</summary>
    public List<IndexRun> KnownRuns() => new IndexRun(0, Length).Where(IsKnownAt);

    /// <summary>Consecutive blocks of about this duration. The last may be shorter.</summary>
    public IndexRun[] Blocks(double seconds) => new IndexRun(0, Length).Cut(SamplesIn(seconds));
}
