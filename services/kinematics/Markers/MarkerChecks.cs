using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Geometry;
using Biomech.Numerics;

namespace Biomech.Kinematics.Markers;

/// <summary>Holds markers against the geometry of an arm.</summary>
internal sealed class MarkerChecks(MovementRecording recording, QualityLog log)
{
    /// <summary>The source whose flags every position has. Angles do not depend on the scale.</summary>
    public const string Scale = "the markers' scale";

    /// <summary>Skin, and an acromion that rises with the arm, change a distance by up to a quarter.</summary>
    private const double MostLengthChange = 0.3;

    // From a small child's upper arm to the tallest adult's.
    private const double ShortestUpperArmM = 0.12;
    private const double LongestUpperArmM = 0.55;

    /// <summary>
    /// Two markers have changed labels when each lands this much nearer to where the other was than to where it was
    /// itself.
    /// </summary>
    private const double SwapJumpShare = 0.4;

    /// <summary>Over a longer gap, an arm can really turn over.</summary>
    private const double LongestGapInSwapS = 0.1;

    private TimeGrid Grid => recording.Grid;

    /// <summary>Gives each pair of markers their own paths back wherever they changed labels.</summary>
    public void UndoSwaps(IEnumerable<Marker?> markers)
    {
        var present = markers.OfType<Marker>().Distinct().ToList();
        foreach (var (position, first) in present.Index())
        {
            foreach (var second in present.Skip(position + 1))
            {
                var swapped = SwappedRuns(first.Points, second.Points);
                foreach (var index in swapped.SelectMany(run => run.Indices))
                {
                    (first.Points[index], second.Points[index]) = (second.Points[index], first.Points[index]);
                }

                if (swapped.Count > 0)
                {
                    log.Check(MarkerSet.Topic, Verdict.Good,
                        $"{first.Name} and {second.Name} had changed labels for {swapped.Sum(run => run.Length) / Grid.RateHz:0.##} s from "
                            + $"{Grid.TimeOf(swapped[0].Start):0.##} s, and were changed back.");
                }
            }
        }
    }

    /// <summary>Flags two markers of one segment wherever their distance is not its usual one.</summary>
    public void CheckRigid(Marker? first, Marker? second)
    {
        if (first is null || second is null || first == second)
        {
            return;
        }

        var usualM = first.MedianDistanceTo(second);
        var runs = Grid.All.Where(index =>
            Math.Abs((first.Points[index] - second.Points[index]).Length - usualM) > MostLengthChange * usualM);
        foreach (var run in runs)
        {
            log.Flag(first.Source, KinematicsFlags.MarkerMisplaced, Grid.TimeOf(run.Start), Grid.TimeOf(run.End));
            log.Flag(second.Source, KinematicsFlags.MarkerMisplaced, Grid.TimeOf(run.Start), Grid.TimeOf(run.End));
        }

        if (runs.Count > 0)
        {
            log.Check(MarkerSet.Topic, Verdict.Doubtful,
                $"{first.Name} and {second.Name} are usually {usualM:0.00} m apart, but over {100 * MostLengthChange:0}% more or less for "
                    + $"{runs.Sum(run => run.Length) / Grid.RateHz:0.##} s from {Grid.TimeOf(runs[0].Start):0.##} s.",
                "Check their labels there in the camera system's software.");
        }
    }

    public void CheckScale(Marker shoulder, Marker elbow)
    {
        var lengthM = shoulder.MedianDistanceTo(elbow);
        if (lengthM is < ShortestUpperArmM or > LongestUpperArmM)
        {
            log.Fault(Scale, KinematicsFlags.ImplausibleLength, MarkerSet.Topic, Verdict.Bad,
                $"From {shoulder.Name} to {elbow.Name} is {lengthM:G3} m, "
                    + $"where an upper arm is {ShortestUpperArmM} to {LongestUpperArmM} m.",
                "Check the markers' unit.");
        }
    }

    /// <summary>Empties markers that belong to the other arm than the declared one.</summary>
    public void RefuseOtherArm(string finding, IEnumerable<Marker?> arm)
    {
        log.Check(MarkerSet.Topic, Verdict.Bad,
            $"{finding}, so this is not a {SettingNames.Of(recording.Side)} arm and its angles are empty.",
            "Check the recording's side, and that no marker has its left and right exchanged.");
        foreach (var marker in arm.OfType<Marker>())
        {
            Array.Fill(marker.Points, Vec3.Missing);
            log.Flag(marker.Source, KinematicsFlags.WrongSide);
        }
    }

    /// <summary>The labels are taken to be right for most of the time.</summary>
    private List<IndexRun> SwappedRuns(Vec3[] first, Vec3[] second)
    {
        var isSwapped = new bool[first.Length];
        int? last = null;
        for (var index = 1; index < first.Length; index++)
        {
            isSwapped[index] = isSwapped[index - 1];
            if ((first[index - 1] + second[index - 1]).IsFinite)
            {
                last = index - 1;
            }

            if (last is { } before && index - before <= Grid.SamplesIn(LongestGapInSwapS))
            {
                var asLabelled = (first[index] - first[before]).Length + (second[index] - second[before]).Length;
                var exchanged = (first[index] - second[before]).Length + (second[index] - first[before]).Length;
                isSwapped[index] ^= exchanged < SwapJumpShare * asLabelled;
            }
        }

        var isRight = isSwapped.Count(swapped => swapped) > first.Length / 2;
        return Grid.All.Where(index => isSwapped[index] != isRight);
    }
}
