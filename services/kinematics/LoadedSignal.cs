using Biomech.Contracts.V1;
using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics;

/// <summary>A synchronised signal with its samples.</summary>
internal sealed record LoadedSignal(Signal Description, double[][] Channels)
{
    /// <summary>How far a rounded quaternion's squared length may be from 1.</summary>
    private const double UnitTolerance = 0.1;

    /// <summary>A time that is a sample's own, but for rounding, must not need its neighbour.</summary>
    private const int PositionDecimals = 4;

    public string Name => Description.Name;

    public SignalKind Kind => Description.Kind;

    public Vec3[] VectorsOn(TimeGrid grid) => Vec3.Zip([.. Channels.Select(axis => grid.Resample(Description, axis))]);

    /// <summary>Null unless most of its samples are unit quaternions.</summary>
    public Quat[]? OrientationsOn(TimeGrid grid)
    {
        var given = Channels[0].Select((w, index) =>
            new Quat(w, Channels[1][index], Channels[2][index], Channels[3][index])).ToArray();
        static bool IsUnit(Quat quaternion) => Math.Abs(quaternion.Dot(quaternion) - 1) < UnitTolerance;
        if (given.Count(IsUnit) <= given.Count(quaternion => quaternion.IsFinite) / 2)
        {
            return null;
        }

        var orientations = Quat.AllMissing(grid.Length);
        for (var index = 0; index < grid.Length; index++)
        {
            var position = Math.Round((grid.TimeOf(index) - Description.StartS) * Description.RateHz, PositionDecimals);
            var before = (int)Math.Floor(position);
            var after = (int)Math.Ceiling(position);
            if (before >= 0 && after < given.Length && IsUnit(given[before]) && IsUnit(given[after]))
            {
                orientations[index] = Quat.Between(given[before], given[after], position - before);
            }
        }

        return orientations;
    }
}
