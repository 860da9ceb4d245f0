using Biomech.Contracts.V1;
using Biomech.Formats.Studies;
using Biomech.Hosting.Storage;
using Biomech.Kinematics.Steps;
using Biomech.Simulation.Movement;
using Biomech.Testing;

namespace Biomech.Kinematics.Tests;

/// <summary>A simulated recording whose signals and events a test may spoil before it is analysed.</summary>
internal sealed class Visit
{
    private readonly SensorSuit _suit;
    private readonly string _protocol;

    public Visit(string protocol, MovementScript script, SensorSuit suit)
    {
        using var folder = new ScratchFolder();
        suit.Record(script, folder.Root, "arm");
        var files = new Results(folder.Root);
        var (gyroscopes, accelerometers) = (files.Columns("arm_gyroscopes.csv"), files.Columns("arm_accelerometers.csv"));
        (_suit, _protocol, Side, Truth) = (suit, protocol, Enum.Parse<Side>(suit.Side, ignoreCase: true), files.Columns("arm_truth.csv"));
        foreach (var segment in suit.Segments)
        {
            Signals[(SignalKind.Gyr, segment)] =
                [.. "xyz".Select(axis => Array.ConvertAll(gyroscopes[$"{segment}_{axis}"], double.DegreesToRadians))];
            Signals[(SignalKind.Acc, segment)] = [.. "xyz".Select(axis => accelerometers[$"{segment}_{axis}"])];
            if (suit.Magnetometers is not null)
            {
                Signals[(SignalKind.Mag, segment)] = [.. "xyz".Select(axis => accelerometers[$"{segment}_mag_{axis}"])];
            }
        }

        if (suit.HasForce)
        {
            Signals[(SignalKind.Force, "thumb")] = [accelerometers["thumb_force"]];
        }

        Trials = [.. script.Events.GroupBy(row => row.Type).SelectMany(task => task.Select((row, index) => new Trial
        {
            Task = row.Type,
            Repetition = index + 1,
            StartS = row.OnsetS,
            EndS = row.OnsetS + row.DurationS,
            IsCalibration = row.Type == "n-pose" || row.Type.StartsWith("calibration", StringComparison.Ordinal),
            Origin = TrialOrigin.Events,
        })).OrderBy(trial => trial.StartS)];
    }

    public static string[] Tasks { get; } = ["flexor-synergy", "shoulder-flexion", "shoulder-abduction", "wrist"];

    public Dictionary<(SignalKind Kind, string Name), double[][]> Signals { get; } = [];

    public List<Trial> Trials { get; }

    /// <summary>The recordings that it names as its calibration.</summary>
    public List<Visit> Calibrations { get; } = [];

    public Side Side { get; set; }

    public Dictionary<string, double[]> Truth { get; }

    public static MovementScript CalibratedAsBhagubai()
    {
        var script = new MovementScript().Wait(1);
        CalibrationScripts.Bhagubai(script, Enumerable.Range(1, 10), holdS: 1.5);
        return script;
    }

    public static SimulatedArm Arm(double deficit, Random random) => new(deficit, new Habits(random), random);

    public static MovementScript WithTasks(MovementScript script, int seed, double deficit = 1)
    {
        var arm = Arm(deficit, new Random(seed));
        script.To(new Posture(), 1);
        Array.ForEach(Tasks, task => arm.Perform(script, task, FuglMeyerAims.AfterStroke));
        return script;
    }

    /// <summary>Bhagubai's protocol with four sensors at 100 Hz.</summary>
    public static Visit Usual(string side = "left") =>
        new("bhagubai-fma", WithTasks(CalibratedAsBhagubai(), 1), new SensorSuit(side, SensorSuit.ArmSegments, 100, 100, Seed: 1));

    public void Change(SignalKind kind, string name, Func<double, double, double> byTimeAndValue) => Signals[(kind, name)] =
        [.. Signals[(kind, name)]
            .Select(axis => axis.Select((value, index) => byTimeAndValue(index / (double)RateOf(kind), value)).ToArray())];

    public async Task<Analysis> AnalyseAsync(params string[] settings)
    {
        var bench = await BenchAsync(new MemoryChunkStore());
        foreach (var calibration in Calibrations)
        {
            bench.Calibrations.Add(await calibration.BenchAsync(bench.Store));
        }

        var found = await bench.RunAsync(new AnglesStep(), settings);
        bench.Recording.Signals.Clear();
        if (Signals.TryGetValue((SignalKind.Force, "thumb"), out var force))
        {
            await bench.AddSignalAsync(SignalKind.Force, "thumb", "N", _suit.AccelerometerHz, force);
        }

        var series = found.SeriesNamed("angles");
        var angles = series.Channels.Zip(await bench.Store.LoadAsync(series, CancellationToken.None)).ToDictionary();
        return new Analysis(this, found, await bench.RunAsync(new MeasuresStep(), settings), angles, series.RateHz);
    }

    private async Task<StepBench> BenchAsync(MemoryChunkStore store)
    {
        var bench = new StepBench { Store = store, Recording = { Side = Side, Protocol = Protocols.BuiltIn(_protocol) } };
        bench.Trials.AddRange(Trials);
        foreach (var ((kind, name), channels) in Signals.Where(signal => signal.Key.Kind != SignalKind.Force))
        {
            await bench.AddSignalAsync(kind, name, "", RateOf(kind), channels);
        }

        return bench;
    }

    private int RateOf(SignalKind kind) => kind == SignalKind.Gyr ? _suit.GyroscopeHz : _suit.AccelerometerHz;
}

internal sealed record Analysis(Visit Visit, StepOutput Found, StepOutput Measured, Dictionary<string, double[]> Angles, double RateHz)
{
    public string Warnings => string.Join('\n', Found.Warnings.Concat(Measured.Warnings));

    public IEnumerable<string> Blank => Angles.Where(angle => angle.Value.All(double.IsNaN)).Select(angle => angle.Key);

    public Outcome Outcome(string task, string measure, string target) =>
        Measured.Outcomes.First(outcome => (outcome.Key.Task, outcome.Key.Measure, outcome.Key.Target) == (task, measure, target));

    /// <summary>Over the trials that begin after a time.</summary>
    public double RmsError(string angle, double fromS = 0) => Math.Sqrt(Visit.Truth["time_s"].Index()
        .Where(row => Visit.Trials.Any(trial => !trial.IsCalibration && trial.StartS >= fromS && row.Item >= trial.StartS
            && row.Item < trial.EndS - 0.05))
        .Average(row => Math.Pow(Angles[angle][(int)Math.Round(row.Item * RateHz)] - Visit.Truth[angle][row.Index], 2)));

    /// <summary>Checks every angle that is neither absent nor named as blank.</summary>
    public void AssertWithin(double limitDeg, params string[] blank)
    {
        Assert.Equal(blank.Order(), Blank.Intersect(Visit.Truth.Keys).Order());
        var errors = Angles.Keys.Intersect(Visit.Truth.Keys).Except(blank).Select(angle => (Angle: angle, Deg: RmsError(angle))).ToList();
        TestContext.Current.TestOutputHelper.WriteLine($"Largest RMS error: {errors.MaxBy(error => error.Deg)}");
        Assert.All(errors, error => Assert.InRange(error.Deg, 0, limitDeg));
    }
}
