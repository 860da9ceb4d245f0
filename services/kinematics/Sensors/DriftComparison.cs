using Biomech.Contracts.V1;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;

namespace Biomech.Kinematics.Sensors;

/// <summary>
/// For the report: a sensor's turn since the start about the earth's axes, by plain integration and as estimated.
/// </summary>
internal static class DriftComparison
{
    public static (IEnumerable<Thumbnail> Integrated, IEnumerable<Thumbnail> Estimated) Of(Sensor sensor, TimeGrid grid)
    {
        if (sensor.Samples.KnownRuns() is not [var run, ..])
        {
            return ([], []);
        }

        var start = sensor.Orientations[run.Start];
        var step = 1 + (run.Length / TimeGrid.ThumbnailPoints);
        IEnumerable<Thumbnail> Turns(Quat[] orientations)
        {
            var turnsDeg = orientations.Where((_, index) => index % step == 0)
                .Select(now => start * (orientations[0].Inverse * now).RotationVector / Radians.Degree);
            return grid.ThumbnailsOf(sensor.Name, run, Vec3.Unzip([.. turnsDeg]));
        }

        return (Turns(CausalFilters.RunStrapdown(sensor.Samples.Part(run), [], null)),
            Turns(sensor.Orientations[run.Range]));
    }
}
