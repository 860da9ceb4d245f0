using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;
using Biomech.Numerics;
using Biomech.Numerics.Filters;

namespace Biomech.Kinematics.Sensors;

/// <summary>Runs the chosen filter over each unbroken run of a sensor's samples, and says how it went.</summary>
internal sealed class OrientationEstimator(TimeGrid grid, KinematicsSettings settings, IReadOnlyList<Trial> trials, QualityLog log)
{
    private const string Topic = "Orientation";
    private const double OpeningS = 0.5;

    /// <summary>The half second before a trial's movement, or its first when no onset is known.</summary>
    public static IndexRun OpeningOf(Trial trial, TimeGrid grid)
    {
        var startS = Math.Max(trial.StartS, trial.OnsetS - OpeningS);
        return grid.RunOf(startS, Math.Min(trial.EndS, startS + OpeningS));
    }

    public Sensor Estimate(string name, ImuSamples samples, Vec3 biasRadS)
    {
        var (orientations, runs) = (Enumerable.Repeat(Quat.Missing, samples.Length).ToArray(), samples.KnownRuns());
        var filtered = settings.Orientation == OrientationMethod.Madgwick ? ForMadgwick(name, samples, biasRadS) : samples;
        var knowsNorth = samples.Mag is not null;
        var undisturbed = 0.0;
        foreach (var run in runs)
        {
            var openings = trials.Select(trial => new Opening(OpeningOf(trial, grid), trial.IsCalibration))
                .Where(one => one.Run.Start >= run.Start && one.Run.End <= run.End && Rests.IsStill(samples, one.Run, biasRadS))
                .Select(one => one with { Run = new IndexRun(one.Run.Start - run.Start, one.Run.End - run.Start) }).ToList();
            var part = filtered.Part(run);
            var estimate = Filter(name, part, biasRadS, openings);
            var share = part.Mag is null ? 0 : MagneticHeading.Align(estimate, part, part.Mag);
            undisturbed += share * run.Length / samples.Length;
            estimate.CopyTo(orientations, run.Start);
            if (share == 0 && run != runs[0])
            {
                GapHeading.Rejoin(orientations, run, grid.RateHz);
                log.Flag(name, KinematicsFlags.HeadingAfterGap, grid.TimeOf(run.Start));
            }

            knowsNorth &= share > 0;
        }

        if (!knowsNorth && runs.Count > 1)
        {
            log.Output.AddCheck(Topic, Verdict.Doubtful,
                $"{name} lost its heading in a gap at {grid.TimeOf(runs[0].End):0.##} s; it was guessed from the postures before.",
                "Check the flagged trials, or leave them out.");
        }

        if (samples.Mag is not null && undisturbed < 0.3)
        {
            log.Fault(name, KinematicsFlags.DisturbedMagnetometer, Topic, Verdict.Doubtful,
                $"The magnetic field at {name} was undisturbed for only {100 * undisturbed:0}% of the time.",
                "Set kinematics.use_magnetometer to false, or record away from steel.");
        }

        if (knowsNorth)
        {
            log.Output.Describe("Heading was taken from the magnetometer wherever the field had its usual strength and dip.");
        }

        return new Sensor(name, samples, biasRadS, orientations, knowsNorth);
    }

    private Quat[] Filter(string name, ImuSamples samples, Vec3 biasRadS, List<Opening> openings)
    {
        switch (settings.Orientation)
        {
            case OrientationMethod.Madgwick:
                log.Output.Describe(
                    $"Orientations were estimated by Madgwick's (2010) filter with a gain of {settings.Madgwick.Beta} (Bhagubai 2019).");
                var (orientations, tiltDeg) = CausalFilters.RunMadgwick(samples, settings.Madgwick, openings);
                if (tiltDeg > 10)
                {
                    log.Fault(name, KinematicsFlags.StartPoseDiffers, Topic, Verdict.Doubtful,
                        $"{name} starts a trial {tiltDeg:0}° from where it started the first, yet the filter restarts at that heading.",
                        "Use kinematics.orientation: auto, or kinematics.madgwick.restart: off.");
                }

                return orientations;
            case OrientationMethod.Strapdown:
                log.Output.Describe(
                    "Orientations were integrated from the gyroscopes, starting at each trial's opening rest (Getrouw).");
                return CausalFilters.RunStrapdown(
                    samples, openings.ConvertAll(one => one.Run), settings.RemoveGyroscopeBias ? biasRadS : null);
            default:
                log.Output.Describe(
                    "Orientations were estimated by a forward and backward smoother that averages acceleration in an almost "
                    + "inertial frame (after Laidig and Seel 2023), with rest detection and estimation of the gyroscope's bias and gains.");
                return InertialSmoother.Estimate(samples);
        }
    }

    private ImuSamples ForMadgwick(string name, ImuSamples samples, Vec3 biasRadS)
    {
        if (settings.Madgwick.CutoffHz is > 0 and var cutoffHz && cutoffHz < grid.RateHz / 2)
        {
            var sections = Butterworth.LowPass(2, cutoffHz, grid.RateHz);
            Vec3[] LowPass(Vec3[] vectors) => Vec3.Zip([.. Vec3.Unzip(vectors).Select(axis => SectionFilter.ZeroPhase(sections, axis))]);
            samples = samples with { Gyr = LowPass(samples.Gyr), Acc = LowPass(samples.Acc) };
            log.Output.Describe($"Inertial signals were low-passed at {cutoffHz} Hz (Butterworth, order 2, forwards and backwards).");
        }

        if (!settings.RemoveGyroscopeBias)
        {
            return samples;
        }

        var bias = StillRunBias.Remove(samples, biasRadS, double.DegreesToRadians(settings.Madgwick.StillDegS));
        var changeDegS = double.RadiansToDegrees(bias.LargestChangeRadS);
        log.Output.AddCheck("Gyroscope bias", bias.StillShare > 0 && changeDegS <= 1 ? Verdict.Good : Verdict.Doubtful,
            $"{name} was still for {100 * bias.StillShare:0}% of the time; its bias of {double.RadiansToDegrees(biasRadS.Length):0.00} "
                + $"deg/s changed by up to {changeDegS:0.00} deg/s across a movement (limit 1).",
            "Adjust kinematics.madgwick.still_deg_s, or use kinematics.orientation: auto.");
        return samples with { Gyr = bias.Corrected };
    }
}
