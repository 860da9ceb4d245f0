using MathNet.Numerics.Distributions;

namespace Biomech.Simulation.Movement;

/// <summary>Inertial sensors at any mounting on one arm, with bias, gain error and noise, facing any way in the room.</summary>
public sealed record SensorSuit(string Side, IReadOnlyList<string> Segments, int GyroscopeHz, int AccelerometerHz, int Seed)
{
    private const double GravityMPerS2 = 9.81;

    // Our own choices, typical of a calibrated MEMS sensor. Noise is per root hertz.
    private const double GyroscopeBiasSdDegS = 0.7;
    private const double GyroscopeNoiseDegS = 0.008;
    private const double AccelerometerBiasSdMPerS2 = 0.015;
    private const double AccelerometerNoiseMPerS2 = 0.002;
    private const double MagnetometerNoiseUt = 0.05;
    private const double GainSd = 0.002;
    private const int CounterModulus = 1 << 16;

    public static IReadOnlyList<string> AllSegments { get; } =
        ["sternum", "shoulder", "upper_arm", "forearm", "hand", "thumb", "index", "middle"];

    public static IReadOnlyList<string> ArmSegments { get; } = ["sternum", "upper_arm", "forearm", "hand"];

    /// <summary>How fast the gyroscopes' bias wanders, in degrees a second per root second.</summary>
    public double BiasWalkDegS { get; init; } = 0.002;

    /// <summary>
    /// From <see cref="SensorMountings"/>. With them, another seed is another recording with the sensors left in place, in which the
    /// person faces anew. Without, the seed also places each sensor any way round.
    /// </summary>
    public IReadOnlyDictionary<string, Rotation>? Mountings { get; init; }

    /// <summary>Whether the sensors follow the skin, not the bone.</summary>
    public bool HasSkinMovement { get; init; }

    public double CarryingAngleDeg { get; init; }

    /// <summary>Recorded at the accelerometers' rate.</summary>
    public Magnetometers? Magnetometers { get; init; }

    public bool HasForce { get; init; }

    /// <summary>Whether the true shoulder flexion is the angle out of the frontal plane, as for reaching.</summary>
    public bool IsReaching { get; init; }

    /// <summary>The times at which the operator reset the sample counter. Without any, no counter is recorded.</summary>
    public IReadOnlyList<double> ResetsS { get; init; } = [];

    /// <summary>Writes the signals, the events and the true angles to files whose paths begin with the stem.</summary>
    public SimulatedRecording Record(MovementScript script, string studyFolder, string stem)
    {
        var random = new Random(Seed);
        var right = Side == "right" ? 1 : -1;
        var facing = Rotation.AboutY(360 * random.NextDouble());
        var count = (int)(script.NowS * GyroscopeHz);
        var postures = Enumerable.Range(-1, count + 2).Select(index => script.At(index / (double)GyroscopeHz)).ToArray();
        var body = Array.ConvertAll(postures, posture => posture.Segments(right, facing, CarryingAngleDeg));
        var slow = Enumerable.Range(0, count).Where(index => index % (GyroscopeHz / AccelerometerHz) == 0).ToArray();
        List<(string Name, double[] Values, int)> gyroscopes =
            [("time", [.. Enumerable.Range(0, count).Select(index => index / (double)GyroscopeHz)], 3)];
        List<(string Name, double[] Values, int)> accelerometers =
            [("time", Array.ConvertAll(slow, index => index / (double)GyroscopeHz), 3)];
        List<SimulatedSignal> fast = [], rest = [];
        foreach (var segment in Segments)
        {
            var part = AllSegments.ToList().IndexOf(segment);
            var mounting = Mountings?[segment] ?? Rotation.Any(random);
            Rotation OnBone(Posture posture) => HasSkinMovement ? SensorMountings.SkinTurn(segment, posture, right) * mounting : mounting;
            var turns = body.Zip(postures, (pose, posture) => pose[part].Rotation * OnBone(posture)).ToArray();
            var rates = Enumerable.Range(1, count)
                .Select(at => double.RadiansToDegrees(GyroscopeHz / 2.0) * turns[at - 1].TurnTo(turns[at + 1]));
            Point Acceleration(int at) =>
                GyroscopeHz * GyroscopeHz * (body[at][part].Place + body[at + 2][part].Place + (-2 * body[at + 1][part].Place));
            var forces = slow.Select(at => turns[at + 1].Inside(new Point(0, GravityMPerS2, 0) + Acceleration(at)));
            var gyroscopeError = (GyroscopeBiasSdDegS, BiasWalkDegS / Math.Sqrt(GyroscopeHz), GyroscopeNoiseDegS * Math.Sqrt(GyroscopeHz));
            var accelerometerError = (AccelerometerBiasSdMPerS2, 0.0, AccelerometerNoiseMPerS2 * Math.Sqrt(AccelerometerHz));
            gyroscopes.AddRange(Axes(segment, [.. rates], gyroscopeError, random));
            accelerometers.AddRange(Axes(segment, [.. forces], accelerometerError, random));
            string[] columns = [$"{segment}_x", $"{segment}_y", $"{segment}_z"];
            fast.Add(new("gyr", segment, columns, "deg/s"));
            rest.Add(new("acc", segment, columns, "m/s2"));
            if (Magnetometers is { } compass)
            {
                var hardIronUt = compass.HardIronUt()[part];
                var fieldsUt = slow.Select(at => turns[at + 1].Inside(compass.FieldUt(body[at + 1][part].Place, facing)) + hardIronUt);
                var magnetometerError = (0.0, 0.0, MagnetometerNoiseUt * Math.Sqrt(AccelerometerHz));
                accelerometers.AddRange(Axes($"{segment}_mag", [.. fieldsUt], magnetometerError, random));
                rest.Add(new("mag", segment, [$"{segment}_mag_x", $"{segment}_mag_y", $"{segment}_mag_z"], "uT"));
            }
        }

        if (HasForce)
        {
            // The two fingers share what the thumb presses against.
            (string Name, double Share)[] gauges = [("thumb_force", 1), ("index_force", 0.5), ("middle_force", 0.5)];
            foreach (var (name, share) in gauges)
            {
                var forcesN = Array.ConvertAll(slow, at => (share * postures[at + 1][Dof.GripN]) + Normal.Sample(random, 0.1, 0.01));
                accelerometers.Add((name, forcesN, 2));
            }

            rest.Add(new("force", null, [.. gauges.Select(gauge => gauge.Name)], "N"));
        }

        if (ResetsS.Count > 0)
        {
            var counts = Array.ConvertAll(
                accelerometers[0].Values, timeS => Math.Round((timeS - ResetsS.LastOrDefault(at => at <= timeS + 1e-6)) * AccelerometerHz));
            accelerometers.Add(("counter", Array.ConvertAll(counts, value => value % CounterModulus), 0));
            rest.Add(new("counter", null, ["counter"]));
        }

        var path = Path.Combine(studyFolder, stem);
        TextTableFile.WriteColumns($"{path}_gyroscopes.csv", gyroscopes);
        TextTableFile.WriteColumns($"{path}_accelerometers.csv", accelerometers);
        TrueAngles.Write($"{path}_truth.csv", script, IsReaching);
        File.WriteAllLines($"{path}_events.tsv", script.Events.OrderBy(row => row.OnsetS)
            .Select(row => FormattableString.Invariant($"{row.OnsetS:0.##}\t{row.DurationS:0.##}\t{row.Type}\t{row.Block}").TrimEnd())
            .Prepend($"onset\tduration\ttrial_type{(script.Events.Any(row => row.Block != "") ? "\tlabel_block" : "")}"));
        return new(stem.Replace('/', '-'), Side, $"{stem}_events.tsv",
            [new($"{stem}_gyroscopes.csv", fast), new($"{stem}_accelerometers.csv", rest)]);
    }

    private static List<(string, double[], int)> Axes(string segment, Point[] ideal, (double Bias, double Walk, double Noise) error,
        Random random)
    {
        (string, double[], int) Axis(string name, Func<Point, double> of)
        {
            var gain = Normal.Sample(random, 1, GainSd);
            var bias = Normal.Sample(random, 0, error.Bias);
            var walk = new double[ideal.Length];
            var noise = new double[ideal.Length];
            Normal.Samples(random, walk, 0, error.Walk);
            Normal.Samples(random, noise, 0, error.Noise);
            var measured = new double[ideal.Length];
            for (var at = 0; at < measured.Length; at++)
            {
                bias += walk[at];
                measured[at] = (gain * of(ideal[at])) + bias + noise[at];
            }

            return ($"{segment}_{name}", measured, 3);
        }

        return [Axis("x", point => point.X), Axis("y", point => point.Y), Axis("z", point => point.Z)];
    }
}
