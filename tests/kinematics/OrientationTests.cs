using Biomech.Contracts.V1;
using Biomech.Formats.Readers;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;
using Biomech.Numerics.Filters;
using Biomech.Testing;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.Kinematics.Tests;

public class OrientationTests
{
    [Fact]
    public void Madgwick_OneStep_GivesTheWorkedValue()
    {
        var (w, x, y, z) = Madgwick.Step(Quat.Identity, new Vec3(0.1, 0.2, 0.3), new Vec3(0.5, 1, 9.7), beta: 0.05, stepS: 0.005);

        Assert.Equal([0.999999531, 0.000473607, 0.000388196, 0.000750000], [w, x, y, z], (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Theory]
    [InlineData(10, 200, 0.02008337, -1.56101808, 0.64135154)]
    [InlineData(7, 60, 0.08717908, -1.00892162, 0.35763796)]
    public void LowPasses_OfThePapers_HaveTheirCoefficients(double cutoffHz, double rateHz, double b0, double a1, double a2)
    {
        var section = Assert.Single(Butterworth.LowPass(2, cutoffHz, rateHz));

        Assert.Equal([b0, 2 * b0, b0, a1, a2], [section.B0, section.B1, section.B2, section.A1, section.A2],
            (a, b) => Math.Abs(a - b) < 2e-8);
    }

    [Fact]
    public void KalmanSmoother_OnARandomWalk_EqualsTheLeastSquaresSolution()
    {
        double[] measured = [1, 3, 2, 5, 4];
        var filter = new KalmanSmoother(2.0);
        var forward = Array.ConvertAll(measured, value =>
        {
            filter.Predict([new TransitionEntry(0, 0, -0.1)], [0.25]);
            filter.Observe(value - filter.State[0], 1, (0, 1));
            return filter.State[0];
        });

        // Rows: the prior on the state before the first step, each step's change, each measurement; all divided by their SD.
        var design = Matrix<double>.Build.Dense(11, 6, (row, state) => row == 0 ? (state == 0 ? 0.5 : 0)
            : row <= 5 ? (state == row ? 2 : state == row - 1 ? -1.8 : 0) : state == row - 5 ? 1 : 0);
        var expected = design.Solve(Vector<double>.Build.Dense([0, 0, 0, 0, 0, 0, .. measured])).Skip(1);
        Assert.Equal(expected, forward.Zip(filter.Corrections(), (so, later) => so + later[0]), (a, b) => Math.Abs(a - b) < 1e-10);
    }

    [Fact]
    public void KalmanSmoother_CheckpointCovariance_IsTheInverseOfTheLeastSquaresMatrix()
    {
        // Six steps of a random walk of variance 0.25 from an SD of 2, each observed with variance 0.5.
        var filter = new KalmanSmoother(2);
        var normal = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(6, 6, (row, column) => Math.Abs(row - column) == 1 ? -4 : 0);
        for (var step = 0; step < 6; step++)
        {
            filter.Predict([], [0.25]);
            filter.Observe(step, 0.5, (0, 1));
            normal[step, step] = 2 + (step == 0 ? 1 / 4.25 : 4) + (step < 5 ? 4 : 0);
            if (step % 2 == 1)
            {
                filter.AddCheckpoint(0);
            }
        }

        var (found, expected) = (filter.CheckpointCovariance(), normal.Inverse());

        Assert.All(Enumerable.Range(0, 9),
            at => Assert.Equal(expected[1 + (2 * (at / 3)), 1 + (2 * (at % 3))], found[at / 3, at % 3], 1e-12));
    }

    [Fact]
    public void StillRunBias_RunsLinearlyAcrossAMovement()
    {
        var gyr = Enumerable.Range(0, 299).Select(at => new Vec3(at < 100 ? 0.1 : at < 199 ? 1 : 0.11, 0, 0)).ToArray();

        var bias = StillRunBias.Remove(new ImuSamples(100, gyr, gyr), new Vec3(0.1, 0, 0), double.DegreesToRadians(3));

        Assert.Equal([0, 1 - 0.105, 0], [bias.Corrected[50].X, bias.Corrected[149].X, bias.Corrected[250].X],
            (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal(0.01, bias.LargestChangeRadS, 1e-12);
    }

    // Bhagubai (2019) turned a sensor by 90° about the vertical and read 90.82°; put back, it was up to 0.26° out, and 12° by plain
    // integration.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TurnAndBack_BeatsTheThesissFigures(bool byMadgwick)
    {
        var random = new Random(1);
        Vec3 Noise(double sd) => new(Normal.Sample(random, 0, sd), Normal.Sample(random, 0, sd), Normal.Sample(random, 0, sd));
        var rates = Enumerable.Range(0, 3000)
            .Select(at => at is >= 600 and < 1000 ? Math.PI / 4 : at is >= 1800 and < 2200 ? -Math.PI / 4 : 0);
        var samples = new ImuSamples(200, [.. rates.Select(rate => new Vec3(0.01, -0.008, 0.012 + rate) + Noise(0.002))],
            [.. rates.Select(_ => new Vec3(0, 0, 9.81) + Noise(0.02))]);
        var unbiased = samples with { Gyr = StillRunBias.Remove(samples, default, double.DegreesToRadians(3)).Corrected };

        var estimate = byMadgwick
            ? CausalFilters.RunMadgwick(unbiased, new MadgwickSettings(), []).Orientations
            : InertialSmoother.Estimate(samples);

        static double TurnDeg(Quat[] track, int to) => double.RadiansToDegrees((track[300].Inverse * track[to]).RotationVector.Length);
        Assert.Equal(90, TurnDeg(estimate, 1400), 0.82);
        Assert.InRange(TurnDeg(estimate, 2999), 0, 0.26);
        Assert.InRange(TurnDeg(CausalFilters.RunStrapdown(samples, [], null), 2999), 8, 20);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(45)]
    public void Smoother_OnAFewSamplesUpsideDown_StillFindsUp(int count)
    {
        var samples = new ImuSamples(100, new Vec3[count], [.. Enumerable.Repeat(new Vec3(0, 0, -9.81), count)]);

        Assert.All(InertialSmoother.Estimate(samples), orientation => Assert.Equal(-1, orientation.Up.Z, 1e-9));
    }

    // Laidig et al. (2021). Offline VQF has means of 0.49° and 1.75° on these seven trials.
    [Fact]
    public void Broad_InclinationAndTotalError_AreBelowOfflineVqfs()
    {
        var errors = Directory.GetFiles(SharedData.PathOf("data/broad-imu-optical"), "*.mat").Order().Select(path =>
        {
            var trial = new BroadTrial(path);
            var estimate = InertialSmoother.Estimate(trial.Samples);
            var inclination = trial.Errors(estimate).Inclination;
            MagneticHeading.Align(estimate, trial.Samples, trial.Samples.Mag);
            Assert.Equal(inclination, trial.Errors(estimate).Inclination, 1e-6);
            return trial.Errors(estimate);
        }).ToList();

        TestContext.Current.TestOutputHelper.WriteLine(
            $"{errors.Average(one => one.Inclination)} {errors.Average(one => one.Total)}: {string.Join(' ', errors)}");
        Assert.Equal(7, errors.Count);
        Assert.InRange(errors.Average(one => one.Inclination), 0, 0.49);
        Assert.InRange(errors.Average(one => one.Total), 0, 1.75);
    }

    [Theory]
    [InlineData("02_undisturbed_slow_rotation_B", 0.93)]
    [InlineData("07_undisturbed_fast_rotation_B", 2.25)]
    public void Broad_Madgwick_HasTheInclinationErrorOfThePapersEquations(string name, double expectedDeg)
    {
        var trial = new BroadTrial(SharedData.PathOf($"data/broad-imu-optical/{name}.mat"));

        var (estimate, _) = CausalFilters.RunMadgwick(trial.Samples, new MadgwickSettings { Beta = 0.12 }, []);

        Assert.Equal(expectedDeg, trial.Errors(estimate).Inclination, 0.01);
    }

    private sealed class BroadTrial
    {
        private readonly Dictionary<string, double[]> _columns;

        public BroadTrial(string path)
        {
            _columns = RecordingFile.Read(path).Channels.ToDictionary(channel => channel.Name, channel => channel.Values);
            Vec3[] Vectors(string name) => Vec3.Zip([.. Enumerable.Range(1, 3).Select(axis => _columns[$"{name}[{axis}]"])]);
            Samples = new ImuSamples(1 / 0.0035, Vectors("imu_gyr"), Vectors("imu_acc"), Vectors("imu_mag"));
        }

        public ImuSamples Samples { get; }

        /// <summary>Root mean squares over the scored samples, as the benchmark defines them.</summary>
        public (double Inclination, double Total) Errors(Quat[] estimate)
        {
            var (scored, parts) = (_columns["movement"], Enumerable.Range(1, 4).Select(part => _columns[$"opt_quat[{part}]"]).ToArray());
            var errors = estimate.Select((one, at) => one * new Quat(parts[0][at], -parts[1][at], -parts[2][at], -parts[3][at]).Unit)
                .Where((error, at) => scored[at] == 1 && error.IsFinite).ToList();
            double Rms(Func<Quat, double> cosine) =>
                double.RadiansToDegrees(Math.Sqrt(errors.Average(error => Math.Pow(2 * Math.Acos(Math.Min(1, cosine(error))), 2))));
            return (Rms(error => double.Hypot(error.W, error.Z)), Rms(error => Math.Abs(error.W)));
        }
    }
}
