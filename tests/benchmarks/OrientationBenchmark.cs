using Biomech.Contracts.V1;
using Biomech.Formats.Readers;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;

namespace Biomech.Benchmarks;

/// <summary>
/// The default orientation filter on one thread, on the BROAD trial on which offline VQF's C++ was timed. VQF is not run here: its times
/// are those of one core of an AMD EPYC with g++ -O2. Madgwick's filter is timed alongside, to show how fast this machine is.
/// </summary>
internal sealed class OrientationBenchmark : IBenchmark
{
    private const double VqfNs = 666;
    private const double VqfWithMagnetometerNs = 798;

    public string Name => "orientation";

    public Task RunAsync()
    {
        if (Environment.GetEnvironmentVariable("BIOMECH_TEST_SHARED") is not { Length: > 0 } shared)
        {
            Console.WriteLine("Set BIOMECH_TEST_SHARED to the folder of public recordings to run this benchmark.");
            return Task.CompletedTask;
        }

        var channels = RecordingFile.Read(Path.Combine(shared, "data/broad-imu-optical/21_undisturbed_fast_combined.mat")).Channels;
        Vec3[] Vectors(string name) => Vec3.Zip(
            [.. channels.Where(channel => channel.Name.StartsWith(name, StringComparison.Ordinal)).Select(channel => channel.Values)]);
        var samples = new ImuSamples(1 / 0.0035, Vectors("imu_gyr"), Vectors("imu_acc"), Vectors("imu_mag"));
        double Nanoseconds(Action work) => 1e9 * Timing.MedianSeconds(work) / samples.Length;

        var without = Nanoseconds(() => InertialSmoother.Estimate(samples));
        var with = Nanoseconds(() => MagneticHeading.Align(InertialSmoother.Estimate(samples), samples, samples.Mag));
        Console.WriteLine($"Without magnetometer: {without:0} ns a sample, {without / VqfNs:0.00} of offline VQF's recorded {VqfNs} ns");
        Console.WriteLine($"With magnetometer: {with:0} ns a sample, {with / VqfWithMagnetometerNs:0.00} of offline VQF's recorded "
            + $"{VqfWithMagnetometerNs} ns");
        Console.WriteLine($"Madgwick: {Nanoseconds(() => CausalFilters.RunMadgwick(samples, new MadgwickSettings(), [])):0} ns a sample");
        return Task.CompletedTask;
    }
}
