using System.Xml;
using Biomech.Contracts.V1;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers.Exports;

/// <summary>The XML export of Xsens MVN: frames of segment orientations, joint angles and sensor data for the whole body.</summary>
internal sealed class MvnxReader : IFormatReader
{
    private sealed record Quantity(string Element, string Owners, string Axes, string? Unit);

    private static readonly Quantity[] Quantities =
    [
        new("orientation", "segment", "wxyz", null), new("position", "segment", "xyz", "m"),
        new("jointAngle", "joint", "xyz", "deg"), new("jointAngleXZY", "joint", "xyz", "deg"),
        new("sensorOrientation", "sensor", "wxyz", null), new("sensorAcceleration", "sensor", "xyz", "m/s2"),
        new("sensorFreeAcceleration", "sensor", "xyz", "m/s2"), new("sensorAngularVelocity", "sensor", "xyz", "rad/s"),
        new("sensorMagneticField", "sensor", "xyz", "a.u."),
    ];

    // On both sides, MVN's x is abduction and its z flexion.
    private static readonly (string Name, string Channel)[] Angles =
    [
        ("shoulder_flexion", "Shoulder.jointAngle.z"), ("shoulder_abduction", "Shoulder.jointAngle.x"),
        ("elbow_flexion", "Elbow.jointAngle.z"), ("wrist_flexion", "Wrist.jointAngle.z"),
    ];

    public bool Recognises(FileProbe file) =>
        TextFile.Start(file.Open(), 1024).TrimStart() is ['<', ..] start && start.Contains("<mvnx", StringComparison.Ordinal);

    public FileContent Read(FileProbe file)
    {
        var frames = new Frames(file);
        var warnings = new List<string>();
        try
        {
            using var text = TextFile.Open(file.Open());
            foreach (var node in XmlWalk.Nodes(text))
            {
                frames.Take(node);
            }
        }
        catch (XmlException error)
        {
            warnings.Add(
                $"The file is cut short or damaged at line {error.LineNumber}; the {frames.Indices.Count} frames before are read.");
        }

        if (frames.Indices.Count == 0)
        {
            throw new InvalidDataException("It holds no whole frame of movement.");
        }

        var rateHz = frames.RateHz ?? throw new InvalidDataException("It states no frameRate.");
        var timing = ChannelTiming.Stated(rateHz, [.. frames.Indices.Select(index => (index - frames.Indices[0]) / rateHz)]);
        List<FileChannel> channels =
        [
            .. from quantity in Quantities
               where frames.Tables.ContainsKey(quantity.Element)
               let table = frames.Tables[quantity.Element]
               from column in Enumerable.Range(0, table.ColumnCount)
               let owner = frames.Labels[quantity.Owners][column / quantity.Axes.Length]
               select KnownSignals.Component(
                   $"{owner}.{quantity.Element}", quantity.Axes, column % quantity.Axes.Length, table[column], quantity.Unit, timing),
        ];
        return new FileContent("xsens-mvnx", channels)
        {
            Signals = [.. Arm(Side.Left, channels), .. Arm(Side.Right, channels)],
            Warnings = warnings,
        };
    }

    /// <summary>
    /// The segments where they were exported, and otherwise MVN's own angles. Its shoulder joins the arm to the shoulder girdle, not to the
    /// trunk, so it is another angle than the sensors' and markers' of that name.
    /// </summary>
    private static List<KnownSignal> Arm(Side side, List<FileChannel> channels)
    {
        List<FileChannel> Named(string start) => channels.FindAll(channel => channel.Name.StartsWith(start, StringComparison.Ordinal));
        (string Name, string Label)[] labels =
            [("sternum", "T8"), ("upper_arm", $"{side}UpperArm"), ("forearm", $"{side}ForeArm"), ("hand", $"{side}Hand")];
        var segments = labels
            .Select(segment => new KnownSignal(SignalKind.Orientation, segment.Name, Named($"{segment.Label}.orientation.")))
            .Where(signal => signal.Channels.Count == 4)
            .Select(signal => signal with { Side = side, IsTPoseSegment = true })
            .ToList();
        var angles = Angles
            .Select(angle => new KnownSignal(SignalKind.Angle, angle.Name, Named($"j{side}{angle.Channel}")) { Side = side })
            .Where(signal => signal.Channels.Count == 1)
            .ToList();
        var hasArm = segments.Exists(segment => segment.Name == "upper_arm");
        return hasArm || angles.Count == 0 ? segments : angles;
    }

    /// <summary>Collects the frames of movement, leaving out the calibration poses that precede them.</summary>
    private sealed class Frames(FileProbe file)
    {
        private readonly Dictionary<string, double[]> _values = [];
        private Quantity? _quantity;
        private double? _index;

        public Dictionary<string, List<string>> Labels { get; } = new() { ["segment"] = [], ["joint"] = [], ["sensor"] = [] };

        public Dictionary<string, NumberTable> Tables { get; } = [];

        public List<double> Indices { get; } = [];

        public double? RateHz { get; private set; }

        public void Take(XmlReader node)
        {
            switch (node.NodeType, node.LocalName)
            {
                case (XmlNodeType.Element, "subject"):
                    RateHz = Dialect.NumberIn(node.GetAttribute("frameRate")) is > 0 and var rate ? rate : null;
                    break;
                case (XmlNodeType.Element, "segment" or "joint" or "sensor") when Indices.Count == 0 && _index is null:
                    Labels[node.LocalName].Add(node.GetAttribute("label") ?? "");
                    break;
                case (XmlNodeType.Element, "frame"):
                    _index = node.GetAttribute("type") is null or "normal"
                        ? Dialect.NumberIn(node.GetAttribute("index")) ?? Indices.Count
                        : null;
                    _values.Clear();
                    break;
                case (XmlNodeType.Element, var name):
                    _quantity = Array.Find(Quantities, quantity => quantity.Element == name);
                    break;
                case (XmlNodeType.Text, _) when _index is not null && _quantity is { } quantity:
                    _values[quantity.Element] = Numbers(node.Value, Labels[quantity.Owners].Count * quantity.Axes.Length);
                    break;
                case (XmlNodeType.EndElement, "frame") when _index is { } index:
                    EndFrame(index);
                    break;
            }
        }

        // Props and fingers follow the body's segments, and are not read.
        private double[] Numbers(string text, int count) =>
            text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) is var cells && cells.Length >= count
                ? Array.ConvertAll(cells[..count], cell => Dialect.NumberIn(cell) ?? double.NaN)
                : throw new InvalidDataException($"Frame {Indices.Count + 1} has fewer numbers than its header describes.");

        private void EndFrame(double index)
        {
            foreach (var (element, values) in _values.Where(_ => Indices.Count == 0))
            {
                Tables[element] = new NumberTable(file, values.Length);
            }

            foreach (var (element, table) in Tables)
            {
                table.Add(_values.GetValueOrDefault(element) ?? [.. Enumerable.Repeat(double.NaN, table.ColumnCount)]);
            }

            Indices.Add(index);
            _index = null;
        }
    }
}
