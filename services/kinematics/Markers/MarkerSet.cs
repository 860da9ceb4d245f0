using Biomech.Contracts.V1;

namespace Biomech.Kinematics.Markers;

/// <summary>A recording's markers by the place on the body that they stand for.</summary>
internal sealed class MarkerSet(MovementRecording recording, QualityLog log)
{
    public const string Topic = "Markers";

    /// <summary>A marker that is missing for less of the time is as good as one that is always seen.</summary>
    private const double HarmlessMissingShare = 0.15;

    private readonly Dictionary<LoadedSignal, Marker> _loaded = [];

    public int Count => recording.SignalsOf(SignalKind.Marker).Count();

    public Marker? this[Landmark landmark] => Find(landmark.NamesOn(recording.Side, isMeasuredArm: true));

    /// <summary>Null too for a marker that was never seen, where another method can do without it.</summary>
    public Marker? IfSeen(Landmark landmark) => this[landmark] is { } marker && marker.Points.Any(point => point.IsFinite) ? marker : null;

    public Marker? OnOtherSide(Landmark landmark) =>
        Find(landmark.NamesOn(recording.Side == Side.Left ? Side.Right : Side.Left, isMeasuredArm: false));

    private static double MissingShare(LoadedSignal marker) =>
        marker.Description.Samples.MissingCount / (3.0 * marker.Description.Samples.Length);

    /// <summary>The first name that was seen well, else the best seen.</summary>
    private Marker? Find(IEnumerable<string> names)
    {
        var signal = names
            .SelectMany(name => recording.SignalsOf(SignalKind.Marker)
            .Where(marker => marker.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
            .MinBy(marker => Math.Max(HarmlessMissingShare, MissingShare(marker)));
        if (signal is null)
        {
            return null;
        }

        if (!_loaded.TryGetValue(signal, out var loaded))
        {
            loaded = new Marker(signal.Name, signal.VectorsOn(recording.Grid));
            log.FlagGapsOf(loaded.Source, signal.Description);
            _loaded[signal] = loaded;
        }

        return loaded;
    }
}
