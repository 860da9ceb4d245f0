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

    /// <summary>
    /// While a gyroscope is clipped, the limb is taken to turn faster than it reads by about this share.
    /// </summary>
    private const double UnseenShareWhileClipped = 0.5;

    public int Length => Gyr.Length;

    /// <summary>The stretches in which the gyroscope was at the end of its range.</summary>
    public IReadOnlyList<IndexRun> Clipped { get; init; } = [];

    /// <summary>The gyroscope's bias as a pose or another recording showed it.</summary>
    public GyroscopeBias KnownBias { get; init; } = GyroscopeBias.Unknown;

    /// <summary>What an ideal sensor that only turns would have read.</summary>
    public static ImuSamples Of(Quat[] orientations, double rateHz) => new(
        rateHz,
        [.. orientations.Select((now, index) =>
            rateHz * (orientations[Math.Max(index - 1, 0)].Inverse * now).RotationVector)],
        Array.ConvertAll(orientations, orientation => Gravity * orientation.Up));

    public int SamplesIn(double seconds) => Math.Max(1, (int)Math.Round(seconds * RateHz));

    public ImuSamples Part(IndexRun run)
    {
        if (run.Length == Length)
        {
            return this;
        }

        var clipped = Clipped.Select(clip => clip.Within(run)).Where(clip => clip.Length > 0);
        return this with
        {
            Gyr = Gyr[run.Range],
            Acc = Acc[run.Range],
            Mag = Mag?[run.Range],
            Clipped = [.. clipped.Select(clip => clip.Shifted(-run.Start))],
        };
    }

    public bool IsKnownAt(int index) => Gyr[index].IsFinite && Acc[index].IsFinite;

    /// <summary>The unbroken runs in which both gyroscope and accelerometer are known.</summary>
    public List<IndexRun> KnownRuns() => new IndexRun(0, Length).Where(IsKnownAt);

    /// <summary>Consecutive blocks of about this duration. The last may be shorter.</summary>
    public IndexRun[] Blocks(double seconds) => new IndexRun(0, Length).Cut(SamplesIn(seconds));

    /// <summary>Roughly how much of a block's turn the gyroscope missed by clipping.</summary>
    public double UnseenTurnRadIn(IndexRun block)
    {
        var readRad = 0.0;
        for (var clip = 0; clip < Clipped.Count; clip++)
        {
            var (start, end) = Clipped[clip].Within(block);
            for (var index = start; index < end; index++)
            {
                readRad += Gyr[index].Length / RateHz;
            }
        }

        return UnseenShareWhileClipped * readRad;
    }
}
