using Biomech.Contracts.V1;
using Biomech.Formats.Studies;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Steps;
using Biomech.Simulation.Drinking;
using Biomech.Simulation.Movement;
using Biomech.Testing;

namespace Biomech.Kinematics.Tests.Drinking;

/// <summary>Simulated drinks in one recording, whose markers and trials a test may change before it is analysed.</summary>
internal sealed class DrinkingVisit
{
    public const double CameraHz = 60;

    private readonly MovementScript _script;
    private readonly DrinkingMarkers _body;
    private readonly string _side;
    private readonly int _seed;

    /// <param name="script">It has the hand at the table.</param>
    public DrinkingVisit(string side, double deficit, DrinkEnding[] endings, MovementScript script = null, int seed = 1)
    {
        var random = new Random(seed);
        var drinker = new Drinker(deficit, new Habits(random), random);
        (_side, _seed, _script) = (side, seed, script ?? new MovementScript(Drinker.AtTable));
        Drinks = [.. endings.Select(ending => drinker.Drink(_script.Wait(1.2), ending))];
        _script.Wait(1.2);
        _body = new DrinkingMarkers(_script, Drinks, side);
        Trials = [new Trial { Task = "drinks", SetOf = "drink", Repetition = 1, EndS = _script.NowS, Origin = TrialOrigin.WholeRecording }];
        Film(Rotation.AboutZ(360 * random.NextDouble()));
    }

    public List<ScriptedDrink> Drinks { get; }

    /// <summary>In millimetres.</summary>
    public OrderedDictionary<string, double[][]> Markers { get; private set; }

    public List<Trial> Trials { get; set; }

    public static DrinkEnding[] Finished(int count) => [.. Enumerable.Repeat(DrinkEnding.Finished, count)];

    public static MovementScript AfterPose() => new MovementScript().Pose("n-pose", new Posture(), 2).To(Drinker.AtTable, 1.5);

    public static Trial Event(double startS, double endS) =>
        new() { Task = "drink", Repetition = 1, StartS = startS, EndS = endS, Origin = TrialOrigin.Events };

    public OrderedDictionary<string, double> TruthOf(int index) => TrueDrink.Of(Drinks[index], _script, _body);

    public void Film(Rotation room) => Markers = _body.Record(CameraHz, room, new Random(1));

    public void Hide(string marker, double fromS, double toS) =>
        Array.ForEach(Markers[marker], axis => axis.AsSpan((int)(fromS * CameraHz)..(int)(toS * CameraHz)).Fill(double.NaN));

    public async Task<Drinks> ByMarkersAsync(params string[] settings)
    {
        var bench = Bench();
        foreach (var (name, axes) in Markers)
        {
            var inMetres = Array.ConvertAll(axes, axis => Array.ConvertAll(axis, millimetres => millimetres / 1000));
            await bench.AddSignalAsync(SignalKind.Marker, name, "m", CameraHz, inMetres);
        }

        return await AnalyseAsync(bench, settings);
    }

    public async Task<Drinks> BySensorsAsync(params string[] settings)
    {
        var suit = new SensorSuit(_side, SensorSuit.ArmSegments, 50, 50, _seed) { Mountings = SensorMountings.Strapped(_side, new(_seed)) };
        var visit = new Visit("drinking", _script, suit);
        var bench = Bench();
        bench.Trials.AddRange(visit.Trials);
        foreach (var ((kind, name), channels) in visit.Signals)
        {
            await bench.AddSignalAsync(kind, name, "", suit.GyroscopeHz, channels);
        }

        return await AnalyseAsync(bench, settings);
    }

    /// <summary>As Xsens MVN gives segments: x forward, y left and z up, and unturned in a T-pose.</summary>
    public async Task<Drinks> ByBodyModelAsync(params string[] settings)
    {
        var right = _side == "right" ? 1 : -1;
        var poses = Markers["hand"][0].Select((_, index) => _script.At(index / CameraHz).Segments(right, Rotation.AboutY(70))).ToList();
        static Vec3 InRoom(Point point) => new(point.X, -point.Z, point.Y);
        var bench = Bench();
        foreach (var segment in SensorSuit.ArmSegments)
        {
            var lowering = Rotation.AboutX(segment == "sternum" ? 0 : 90 * right);
            var turns = poses.Select(pose => pose[SensorSuit.AllSegments.ToList().IndexOf(segment)].Rotation * lowering)
                .Select(turn => Quat.FromAxes(InRoom(turn.X), -InRoom(turn.Z), InRoom(turn.Y))).ToList();
            double[] Part(Func<Quat, double> of) => [.. turns.Select(of)];
            var signal = await bench.AddSignalAsync(
                SignalKind.Orientation, segment, "", CameraHz, Part(q => q.W), Part(q => q.X), Part(q => q.Y), Part(q => q.Z));
            signal.IsTPoseSegment = true;
        }

        return await AnalyseAsync(bench, settings);
    }

    private static async Task<Drinks> AnalyseAsync(StepBench bench, string[] settings)
    {
        var angles = await bench.RunAsync(new AnglesStep(), settings);
        var drinks = await bench.RunAsync(new DrinksStep(), settings);
        return new Drinks(drinks, string.Join('\n', angles.Warnings.Concat(drinks.Warnings)));
    }

    private StepBench Bench()
    {
        var side = Enum.Parse<Side>(_side, ignoreCase: true);
        var bench = new StepBench { Recording = { Side = side, Protocol = Protocols.BuiltIn("drinking") } };
        bench.Trials.AddRange(Trials);
        return bench;
    }
}

internal sealed record Drinks(StepOutput Output, string Warnings)
{
    public IReadOnlyList<Drink> All => Output.DetailsAs<DrinkingDetails>().Drinks;

    public IEnumerable<string> Flags => All.Select(drink => string.Join(';', drink.Trial.Flags));

    public IEnumerable<string> Rules => All.Select(drink => drink.MethodLabels["phase_rule"]);

    /// <param name="name">As <c>measure.target</c>.</param>
    public Outcome Outcome(string name, int repetition = 1) =>
        Output.Outcomes.SingleOrDefault(own => $"{own.Key.Measure}.{own.Key.Target}" == name && own.Key.Repetition == repetition);

    public double Value(string name, int repetition = 1) =>
        Outcome(name, repetition) is { HasValue: true } found ? found.Value : double.NaN;
}
