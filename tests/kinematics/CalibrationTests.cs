using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Kinematics.Calibration;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Sensors;
using Biomech.Kinematics.Steps;
using Biomech.Simulation.Movement;
using Biomech.Testing;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Kinematics.Tests;

public class CalibrationTests
{
    [Theory]
    [InlineData("forearm")]
    [InlineData("index")]
    [InlineData("thumb")]
    [InlineData("upper_arm")]
    [InlineData("sternum")]
    public void PairChoice_OnGetrouwsWorkedExamples_IsThePrintedOne(string segment)
    {
        var published = new Results(SharedData.PathOf("data/published"));
        var rows = published.Rows("getrouw-calibration-vaf.csv").FindAll(row => row["segment"] == segment);
        var pairs = published.Rows("getrouw-calibration-pairs.csv").FindAll(row => row["segment"] == segment);
        bool Is(Dictionary<string, string> pair, params string[] items) =>
            items.Contains(pair["movement_a"]) && items.Contains(pair["movement_b"]);

        var kept = PairChoice.Preselect(rows.Select(row => new MeasuredAxis
        {
            Item = row["movement"],
            Axis = row["vector"][0] - 'x',
            IsMovement = row["vector"].EndsWith("gyr", StringComparison.Ordinal),
            Vaf = Results.Number(row["vaf"]),
        }));
        var best = PairChoice.Rank(
            kept, (one, other) => Results.Number(pairs.Single(pair => Is(pair, one.Item, other.Item))["mutual_angle_deg"]))[0];

        Assert.Equal(rows.Where(row => row["printed_preselected"] == "true").Select(row => row["movement"]).Order(),
            kept.Select(axis => axis.Item).Order());
        Assert.True(Is(pairs.Single(pair => pair["printed_selected"] == "true"), best.FirstItem, best.SecondItem));
    }

    [Fact]
    public void SmallestSets_OfGetrouwsCommonestPairs_HoldThePrintedEight()
    {
        (int, int, int)[][] printed =
        [
            [(6, 9, 3), (9, 13, 3)], [(6, 9, 3), (12, 13, 3)], [(7, 12, 8), (3, 4, 7)], [(10, 12, 5), (6, 12, 4)],
            [(9, 14, 6), (11, 12, 4)], [(18, 19, 4), (12, 19, 4)], [(21, 24, 3), (24, 25, 5)], [(21, 24, 6), (24, 25, 5)],
        ];

        var sets = SmallestSets.Find(
            printed.Select(segment => segment.Select(pair => new CommonPair($"{pair.Item1}", $"{pair.Item2}", pair.Item3)).ToList()))
            .ConvertAll(set => (string.Join(' ', set.Items), set.Participants));

        Assert.Equal(
            [("6 7 9 12 14 19 24 25", 38), ("6 7 9 12 14 19 21 24", 37), ("6 7 9 11 12 19 24 25", 36), ("6 7 9 11 12 19 21 24", 35)], sets);
    }

    [Fact]
    public async Task CalibrationSet_CountsEachPersonOnceForEachOfTheirThreeBestPairs()
    {
        var (store, input) = (new MemoryChunkStore(), new StepInput());
        var settings = new AnalysisSettings { Kinematics = new() { Calibration = new() { Items = { ["15"] = new() { SameAs = "12" } } } } };
        (string Person, (string First, string Second, double Deg)[] Pairs)[] visits =
        [
            ("P1", [("12", "19", 89), ("18", "19", 88), ("16", "18", 80), ("17", "20", 70)]),
            ("P1", [("17", "20", 90)]),
            ("P2", [("15", "19", 85), ("17", "20", 84), ("16", "17", 82), ("18", "19", 60)]),
            ("P3", [("12", "19", 93), ("16", "20", 86), ("17", "18", 81), ("17", "20", 65)]),
            ("P4", [("18", "19", 92), ("16", "19", 84), ("18", "20", 78), ("17", "20", 65)]),
        ];
        foreach (var (person, pairs) in visits)
        {
            var ranked = pairs.Select(pair => new AxisPair { FirstItem = pair.First, SecondItem = pair.Second, AngleDeg = pair.Deg });
            var details = new JointAngleDetails { Segments = { new SegmentCalibration { Segment = "upper_arm", Pairs = { ranked } } } };
            var output = await store.SaveMessageAsync(new StepOutput { Details = Any.Pack(details) }, CancellationToken.None);
            input.Recordings.Add(new RecordingInput
            {
                Recording = new() { Id = $"r{input.Recordings.Count}", Participant = new() { Id = person } },
                Settings = settings,
                Upstream = { new Upstream { Step = KinematicsSteps.Angles.Id, Output = output } },
            });
        }

        var found = await new CalibrationSetStep().RunAsync(new StepContext(input, store, 1), TestContext.Current.CancellationToken);

        Assert.Equal(
            [Table.RowOf(["upper_arm", "12+19", 3, 75, 4, 89]), Table.RowOf(["upper_arm", "18+19", 2, 50, 4, 90])], found.Tables[0].Rows);
    }

    [Fact]
    public void AxisFit_OfAThereAndBackMovement_PointsAlongTheFirstStroke()
    {
        // Across the axis, a wobble a tenth the size of the movement.
        var rates = Enumerable.Range(0, 200).Select(at => new Vec3(0.1 * double.SinPi(at / 10.0), -double.SinPi(at / 100.0), 0)).ToArray();

        var fit = AxisFit.OfMovement(rates, byMedian: false);

        Assert.Equal([0, 0.9], [fit.Direction.DegreesTo(-Vec3.UnitY), fit.Vaf], (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.InRange(AxisFit.OfMovement(rates, byMedian: true).Direction.DegreesTo(-Vec3.UnitY), 0, 1);
    }

    [Theory]
    [InlineData(3, 0, 0)]
    [InlineData(6, 0.03, 0)]
    [InlineData(12, 0.03, 0.02)]
    public void AccelerometerFit_RecoversAsMuchAsThePosesAllow(int poses, double gainError, double skew)
    {
        var (random, offset) = (new Random(3), new Vec3(0.2, -0.3, 0.15));
        Vec3 Read(Vec3 up) =>
            offset + (9.81 * new Vec3((1 + gainError) * up.X, ((1 - gainError) * up.Y) + (skew * up.X), up.Z - (skew * up.Y)));
        Vec3 AnyUp() => Rotation.Any(random).X is var (x, y, z) ? new Vec3(x, y, z) : default;

        var fit = AccelerometerFit.Of(
            [.. Enumerable.Range(0, poses).Select(pose => Read(pose < 6 ? (pose < 3 ? 1 : -1) * Vec3.Axis(pose % 3) : AnyUp()))]);

        Assert.All(Enumerable.Range(0, 20).Select(_ => AnyUp()), up => Assert.InRange((fit.Apply(Read(up)) - (9.81 * up)).Length, 0, 1e-6));
    }

    [Fact]
    public async Task BlockTurns_EitherWayRound_GiveBiasAndGains()
    {
        var bench = new StepBench();
        double[] gains = [1.04, 0.97, 1.01];
        await bench.AddSignalAsync(SignalKind.Gyr, "hand", "rad/s", 100, [.. gains.Select((gain, axis) =>
            Enumerable.Range(0, 900).Select(at => 0.01 + (at / 300 == axis && at % 300 >= 100 ? (axis == 1 ? -1 : 1) * Math.PI / gain : 0))
                .ToArray())]);
        bench.Trials.AddRange(gains.Select((_, axis) => new Trial { Task = "block-turn", StartS = 3 * axis, EndS = 3 * (axis + 1) }));

        var rows = (await bench.RunAsync(new SensorsStep())).Tables[0].Rows;

        Assert.Equal(["[0.57296, 0.57296, 0.57296]", "[1.04, 0.97, 1.01]"], rows.Select(row => row.Cells[2].Text));
    }

    [Fact]
    public async Task SensorCorrections_UndoAReversedAxisAndAnOffset()
    {
        var visit = Visit.Usual();
        var (gyr, acc) = (visit.Signals[(SignalKind.Gyr, "forearm")], visit.Signals[(SignalKind.Acc, "forearm")]);
        (gyr[1], acc[2]) = (Array.ConvertAll(gyr[1], value => -0.8 * value), Array.ConvertAll(acc[2], value => (value / 1.25) + 1));

        (await visit.AnalyseAsync("kinematics.sensors.forearm.gyroscope_gain=[1, -1.25, 1]",
            "kinematics.sensors.forearm.accelerometer_gain=[1, 1, 1.25]",
            "kinematics.sensors.forearm.accelerometer_offset_m_s2=[0, 0, 1]")).AssertWithin(1.5);
    }
}
