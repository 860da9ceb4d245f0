using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;
using Biomech.Numerics;
using Biomech.Numerics.Filters;

namespace Biomech.Kinematics.Sensors;

/// <summary>Runs the chosen filter over each unbroken run of a sensor's samples, and says how it went.</summary>
internal sealed class OrientationEstimator(MovementRecording recording, QualityLog log)
{
    private const string Topic = "Orientation";
    private const double OpeningS = 0.5;

    /// <summary>
    /// Any shorter run keeps the heading that was guessed for it, so that a badly broken recording stays quick.
    /// </summary>
    private const int MostRunsWithOwnHeading = 40;

    /// <summary>
    /// A restart further from the trial's real tilt shows that the trials begin in different postures.
    /// </summary>
    private const double MostRestartTiltDeg = 10;

    /// <summary>A straight line across a movement follows a larger change of bias badly.</summary>
    private const double MostBiasChangeDegS = 1;

    private KinematicsSettings Settings => recording.Settings;

    /// <summary>The half second before a trial's movement, or its first when no onset is known.</summary>
    public static IndexRun OpeningOf(Trial trial, TimeGrid grid)
    {
        var startS = Math.Max(trial.StartS, trial.OnsetS - OpeningS);
        return grid.RunOf(startS, Math.Min(trial.EndS, startS + OpeningS));
    }

    public Sensor Estimate(string name, ImuSamples samples, Vec3 biasRadS)
    {
        var orientations = Quat.AllMissing(samples.Length);
        var runs = samples.KnownRuns();
        var longRuns = runs.OrderByDescending(run => run.Length).Take(MostRunsWithOwnHeading).ToHashSet();
        var filtered = Settings.Orientation == OrientationMethod.Madgwick
            ? ForMadgwick(name, samples, biasRadS)
            : samples;
        var drifts = new List<HeadingDrift>();
        foreach (var run in runs)
        {
            var smoothed = default(Quat[]);
            if (Segments.All.Contains(name) && longRuns.Contains(run))
            {
                // The theses' filters do not say how sure they are. They drift at least as far as the smoother.
                (smoothed, var drift) = InertialSmoother.EstimateWithDrift(samples.Part(run));
                drifts.Add(drift.Shifted(run.Start));
            }
            else if (run != runs[0])
            {
                log.Flag(name, KinematicsFlags.HeadingAfterGap,
                    recording.Grid.TimeOf(run.Start), recording.Grid.TimeOf(run.End));
            }

            var part = filtered.Part(run);
            var estimate = Settings.Orientation switch
            {
                OrientationMethod.Madgwick => ByMadgwick(name, part, OpeningsIn(run, samples, biasRadS)),
                OrientationMethod.Strapdown => ByStrapdown(part, biasRadS, OpeningsIn(run, samples, biasRadS)),
                _ => BySmoother(part, smoothed),
            };
            estimate.CopyTo(orientations, run.Start);
            if (run != runs[0])
            {
                GapHeading.Rejoin(orientations, run, samples.RateHz);
            }
        }

        return Magnetometers.WithField(new Sensor(name, samples, biasRadS, orientations) { Drifts = drifts }, log);
    }

    /// <summary>Those that are at rest, counted from the run's start.</summary>
    private List<Opening> OpeningsIn(IndexRun run, ImuSamples samples, Vec3 biasRadS) =>
    [
        .. from trial in recording.Trials
           let opening = OpeningOf(trial, recording.Grid)
           where opening.Within(run) == opening && Rests.IsStill(samples, opening, biasRadS)
           select new Opening(opening.Shifted(-run.Start), trial.IsCalibration),
    ];

    private Quat[] BySmoother(ImuSamples samples, Quat[]? smoothed)
    {
        log.Describe(
            "Orientations were estimated by a forward and backward smoother that averages acceleration in an almost "
            + "inertial frame (after Laidig and Seel 2023), with rest detection and estimation of the gyroscope's bias and gains.");
        return smoothed ?? InertialSmoother.Estimate(samples);
    }

    private Quat[] ByStrapdown(ImuSamples samples, Vec3 biasRadS, List<Opening> openings)
    {
        log.Describe(
            "Orientations were integrated from the gyroscopes, starting at each trial's opening rest (Getrouw).");
        var rests = openings.ConvertAll(opening => opening.Run);
        return CausalFilters.RunStrapdown(samples, rests, Settings.RemoveGyroscopeBias ? biasRadS : null);
    }

    private Quat[] ByMadgwick(string name, ImuSamples samples, List<Opening> openings)
    {
        log.Describe(
            $"Orientations were estimated by Madgwick's (2010) filter with a gain of {Settings.Madgwick.Beta} (Bhagubai 2019).");
        var (orientations, tiltDeg) = CausalFilters.RunMadgwick(samples, Settings.Madgwick, openings);
        if (tiltDeg > MostRestartTiltDeg)
        {
            log.Fault(name, KinematicsFlags.StartPoseDiffers, Topic, Verdict.Doubtful,
                $"{name} starts a trial {tiltDeg:0}° from where it started the first, yet the filter restarts at that heading.",
                "Use kinematics.orientation: auto, or kinematics.madgwick.restart: off.");
        }

        return orientations;
    }

    private ImuSamples ForMadgwick(string name, ImuSamples samples, Vec3 biasRadS)
    {
        var cutoffHz = Settings.Madgwick.CutoffHz;
        if (cutoffHz > 0 && cutoffHz < samples.RateHz / 2)
        {
            var sections = Butterworth.LowPass(2, cutoffHz, samples.RateHz);
            Vec3[] LowPass(Vec3[] vectors) =>
                Vec3.Zip([.. Vec3.Unzip(vectors).Select(axis => SectionFilter.ZeroPhase(sections, axis))]);
            samples = samples with { Gyr = LowPass(samples.Gyr), Acc = LowPass(samples.Acc) };
            log.Describe(
                $"Inertial signals were low-passed at {cutoffHz} Hz (Butterworth, order 2, forwards and backwards).");
        }

        if (!Settings.RemoveGyroscopeBias)
        {
            return samples;
        }

        var bias = StillRunBias.Remove(samples, biasRadS, double.DegreesToRadians(Settings.Madgwick.StillDegS));
        var changeDegS = double.RadiansToDegrees(bias.LargestChangeRadS);
        var isSound = bias.StillShare > 0 && changeDegS <= MostBiasChangeDegS;
        log.Check("Gyroscope bias", isSound ? Verdict.Good : Verdict.Doubtful,
            $"{name} was still for {100 * bias.StillShare:0}% of the time; its bias of {double.RadiansToDegrees(biasRadS.Length):0.00} "
                + $"deg/s changed by up to {changeDegS:0.00} deg/s across a movement (limit {MostBiasChangeDegS}).",
            "Adjust kinematics.madgwick.still_deg_s, or use kinematics.orientation: auto.");
        return samples with { Gyr = bias.Corrected };
    }
}
