using System.Globalization;
using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Kinematics.ArmUse;
using Biomech.Kinematics.Geometry;
using Biomech.Numerics;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Kinematics.Steps;

/// <summary>Reduces days of one wrist's acceleration to a few numbers for each second.</summary>
internal sealed class WristStep : IStep
{
    public const string CountsSeries = "activity_counts";
    public const string WearSeries = "wear";
    public const string Topic = "Wear";

    private const double StandardGravity = 9.80665;
    private const int BlockSamples = 1 << 16;

    // Our own limit: slower sampling misses the band from which counts are made.
    private const double SlowestRateHz = 10;

    // A rate that was worked out from time stamps is taken for a round one within this share, which is 0.06 s in a week.
    private const double RateTolerance = 1e-7;

    private static readonly string[] AxisNames = ["x", "y", "z"];

    public StepDefinition Definition => ArmUseSteps.Wrist;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var settings = context.Settings.Kinematics.ArmUse;
        var signal = AccelerometerOf(context.Recording);
        var details = DetailsOf(signal, settings);
        var seconds = await ScanAsync(context.Store, signal, TowardsHand(settings, context.Recording.Side), cancellation);
        details.HasGmac = seconds.GmacS is not null;

        var output = new StepOutput { Details = Any.Pack(details) };
        var periods = new Dictionary<NonWearRule, List<IndexRun>>
        {
            [NonWearRule.Choi] = InSeconds(NonWear.ByChoi(NonWear.MinuteCounts(seconds.Counts)), seconds),
            [NonWearRule.VanHees] = InSeconds(NonWear.ByVanHees(seconds.Minutes, settings.StillRangeMg / 1000), seconds),
        };
        var trials = context.Trials.Where(trial => !trial.IsCalibration).ToList();
        var worn = Worn(seconds, signal.StartS, trials, periods.GetValueOrDefault(settings.NonWear, []));
        AddNonWear(output, periods, signal, details.Flags);
        AddChecks(output, worn, settings.NonWear, trials);
        Describe(output, signal, settings, details.HasGmac);

        var counts = AxisNames.Zip(Vec3.Unzip(seconds.Counts)).ToList();
        List<(string, double[])> wear = [(ArmUseColumns.Worn, worn)];
        if (seconds.GmacS is { } gmacS)
        {
            wear.Add((ArmUseColumns.Gmac, gmacS));
            var firstMinuteS = gmacS.Take(Gmac.SettlingS).Where(double.IsFinite).Sum();
            output.AddOutcome(ArmUseMeasures.GmacFirstMinute, PlaceOf(Segments.Forearm), firstMinuteS, details.Flags);
        }

        var grid = (signal.StartS, RateHz: 1.0);
        output.Series.Add(await context.Store.SaveSeriesAsync(CountsSeries, MeasureUnits.ActivityCounts, grid, counts, cancellation));
        output.Series.Add(await context.Store.SaveSeriesAsync(WearSeries, MeasureUnits.None, grid, wear, cancellation));
        return output;
    }

    /// <summary>Arm use has one task, whatever the events call the times of wear.</summary>
    public static OutcomeKey PlaceOf(string target) => new() { Task = "daily-life", Target = target };

    private static Signal AccelerometerOf(Recording recording)
    {
        if (recording.Signals.FirstOrDefault(signal => signal.Name == Segments.Forearm) is not { } signal)
        {
            var found = string.Join(", ", recording.Signals.Select(other => other.Name).DefaultIfEmpty("none"));
            throw new BadInputException($"Arm use needs an 'acc' named {Segments.Forearm}; this recording has {found}. "
                + $"Give its file 'sensor: {Segments.Forearm}', and make each wrist a recording of its own.");
        }

        if (signal.RateHz < SlowestRateHz || signal.EndS - signal.StartS < 1)
        {
            throw new BadInputException($"Its {signal.Samples.Length} samples at {signal.RateHz:0.##} Hz are too few for activity counts. "
                + $"Export the raw acceleration, at {SlowestRateHz} Hz or more, and check 'rate_hz'.");
        }

        return signal;
    }

    private static Vec3? TowardsHand(ArmUseSettings settings, Side side)
    {
        if (side == Side.Left && settings.LeftForearmAxis != "")
        {
            return Vec3.ParseAxis(settings.LeftForearmAxis, "kinematics.arm_use.left_forearm_axis");
        }

        return settings.ForearmAxis == "" ? null : Vec3.ParseAxis(settings.ForearmAxis, "kinematics.arm_use.forearm_axis");
    }

    private static WristDetails DetailsOf(Signal signal, ArmUseSettings settings)
    {
        // Lost samples are no doubt here, because their seconds are left out.
        var details = new WristDetails { Flags = { signal.Flags.Union(signal.Doubts.Select(doubt => doubt.Flag)) } };
        if (settings.StartTime != "")
        {
            if (!TimeOnly.TryParse(settings.StartTime, CultureInfo.InvariantCulture, out var start))
            {
                throw new BadInputException(
                    $"kinematics.arm_use.start_time is '{settings.StartTime}', which is no time of day; write it like \"09:30:00\".");
            }

            details.StartOfDayS = Clock.OfDay(start.ToTimeSpan().TotalSeconds + settings.ClockOffsetS);
        }
        else if (signal.HasClockZeroOfDayS)
        {
            details.StartOfDayS = Clock.OfDay(signal.ClockZeroOfDayS + signal.StartS + settings.ClockOffsetS);
        }

        return details;
    }

    private static double RateOf(Signal signal) =>
        Math.Abs((Math.Round(signal.RateHz) / signal.RateHz) - 1) < RateTolerance ? Math.Round(signal.RateHz) : signal.RateHz;

    private static async Task<WristSeconds> ScanAsync(IChunkStore store, Signal signal, Vec3? towardsHand, CancellationToken cancellation)
    {
        // Samples that were stored in g get a scale of exactly 1, and so reach the counts' rounding unchanged.
        var readers = signal.Channels.Select(_ => new SampleReader(store, signal.Samples, signal.Scale / StandardGravity)).ToList();
        var scanner = new WristScanner(RateOf(signal), signal.Samples.Length, towardsHand);
        double[][] axesG = [[], [], []];
        foreach (var block in new IndexRun(0, signal.Samples.Length).Cut(BlockSamples))
        {
            cancellation.ThrowIfCancellationRequested();
            for (var axis = 0; axis < axesG.Length; axis++)
            {
                Array.Resize(ref axesG[axis], block.Length);
                await readers[axis].FillAsync(axesG[axis], axis, block.Start, cancellation);
            }

            scanner.Add(axesG);
        }

        return scanner.Finish();
    }

    private static List<IndexRun> InSeconds(List<IndexRun> minutes, WristSeconds seconds) =>
        minutes.ConvertAll(run => new IndexRun(run.Start * Clock.Minute, Math.Min(run.End * Clock.Minute, seconds.Counts.Length)));

    private static double[] Worn(WristSeconds seconds, double startS, List<Trial> trials, List<IndexRun> unworn)
    {
        var worn = new double[seconds.Counts.Length];
        var grid = new TimeGrid(startS, 1, worn.Length);
        trials.ForEach(trial => worn.AsSpan(grid.RunOf(trial).Range).Fill(1));
        unworn.ForEach(period => worn.AsSpan(period.Range).Clear());
        return [.. worn.Zip(seconds.Counts, (value, counts) => counts.IsFinite ? value : double.NaN)];
    }

    private static void AddNonWear(StepOutput output, Dictionary<NonWearRule, List<IndexRun>> periods, Signal signal, IList<string> flags)
    {
        var table = new Table("non_wear", ArmUseColumns.NonWearRule, MovementColumns.StartS, MovementColumns.EndS);
        foreach (var (rule, runs) in periods)
        {
            var name = SettingNames.Of(rule);
            runs.ForEach(run => table.Add(name, signal.StartS + run.Start, signal.StartS + run.End));
            var hours = (double)runs.Sum(run => run.Length) / Clock.Hour;
            output.AddOutcome(ArmUseMeasures.NonWearTime, PlaceOf(name.Replace('-', '_')), hours, flags);
        }

        output.Tables.Add(table);
    }

    private static void AddChecks(StepOutput output, double[] worn, NonWearRule rule, List<Trial> trials)
    {
        var wornH = (double)worn.Count(value => value == 1) / Clock.Hour;
        var within = trials.Exists(trial => trial.Origin == TrialOrigin.Events) ? " and within the events" : "";
        output.AddCheck(Topic, wornH > 0 ? Verdict.Good : Verdict.Bad,
            $"The sensor looks worn for {wornH:0.##} of {(double)worn.Length / Clock.Hour:0.##} h, by the rule "
                + $"'{SettingNames.Of(rule)}'{within}.",
            "If it was worn on an arm that hardly moves, set kinematics.arm_use.non_wear to none.");
    }

    private static void Describe(StepOutput output, Signal signal, ArmUseSettings settings, bool hasGmac)
    {
        output.Describe("Wrist acceleration was converted to ActiGraph activity counts for each second (Neishabouri et al. 2022).");
        if (!CountResampler.IsActiGraphRate(RateOf(signal)))
        {
            output.Describe($"Acceleration at {signal.RateHz:0.#} Hz was first resampled to 30 Hz by cubic interpolation, "
                + "so its counts may differ slightly from ActiLife's.");
        }

        output.Describe(settings.NonWear switch
        {
            NonWearRule.Choi => "Non-wear was 90 min or more without counts on axis 1, allowing 2 min of movement between 30 min "
                + "without, after second-hand accounts of Choi et al. (2011).",
            NonWearRule.VanHees => "Non-wear was any 60 min, in steps of 15, in which two axes had a standard deviation below 13 mg and "
                + $"a range below {settings.StillRangeMg} mg, as in the GGIR software (van Hees et al. 2013).",
            _ => "All recorded time was taken as worn.",
        });
        if (hasGmac)
        {
            output.Describe("Functional use was detected by GMAC, with the forearm's pitch switching on above 10° and off below -30°, "
                + "and movement above 0.1 g (Balasubramanian 2024).");
        }
    }
}
