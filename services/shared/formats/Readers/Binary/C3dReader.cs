using System.Globalization;
using Biomech.Contracts.V1;

namespace Biomech.Formats.Readers.Binary;

/// <summary>C3D: frames of points and analog samples, as integers or floats, from an Intel, DEC or MIPS processor.</summary>
internal sealed class C3dReader : IFormatReader
{
    private const int BlockBytes = 512;
    private const int MostParameterBlocks = 2048;
    private const byte Signature = 0x50;

    // The counts of a 16-bit converter, and an offset that is near half of them.
    private const int WordRange = 65_536;
    private const int HalfRange = 30_000;

    // The header's 16-bit words, numbered from 1 as in the C3D manual.
    private const int PointsWord = 2;
    private const int AnalogValuesWord = 3;
    private const int FirstFrameWord = 4;
    private const int LastFrameWord = 5;
    private const int ScaleWord = 7;
    private const int DataBlockWord = 9;
    private const int AnalogsPerFrameWord = 10;
    private const int RateWord = 11;

    // Modelling software stores these as points too.
    private static readonly string[] ComputedKinds = ["ANGLE", "FORCE", "MOMENT", "POWER", "SCALAR", "REACTION"];

    public bool Recognises(FileProbe file) =>
        file.Head is [> 0, Signature, _, _, ..] && file.Head[2..Math.Min(file.Head.Length, 24)].Count((byte)0) > 0 && file.Lines.Count == 0;

    public FileContent Read(FileProbe file)
    {
        using var stream = file.Open();
        var header = stream.Take(BlockBytes);
        stream.Position = (header[0] - 1) * BlockBytes;
        var section = stream.Take(Math.Clamp(stream.Length - stream.Position, 4, MostParameterBlocks * BlockBytes));
        Damage.Unless(section[3] is >= C3dProcessor.Intel and <= C3dProcessor.Mips, "It names no processor type.");
        var processor = new C3dProcessor(section[3]);
        int Word(int number) => (ushort)processor.Int16(header.AsSpan(2 * (number - 1)));
        float Float(int number) => processor.Float(header.AsSpan(2 * (number - 1)));
        var dataStart = (Word(DataBlockWord) - 1L) * BlockBytes;
        var analogValues = Word(AnalogValuesWord);
        var parameterBytes = (Word(DataBlockWord) - header[0]) * BlockBytes;
        Damage.Unless(dataStart > 0 && dataStart <= stream.Length, "It ends before its first frame.");
        var parameters = new C3dParameters(parameterBytes > 0 ? section[..Math.Min(section.Length, parameterBytes)] : section, processor);

        // The shortest decimal of the stored float is the rate that was meant, such as 59.94.
        var rateHz = double.Parse(Float(RateWord).ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        var scale = Float(ScaleWord);
        var perFrame = Math.Max(1, Word(AnalogsPerFrameWord));

        // Some programs, such as The MotionMonitor, count the channels where the header should count a frame's values.
        if (parameters.Numbers("ANALOG:USED", unsigned: true) is [var used] && used == analogValues)
        {
            Damage.Unless((long)analogValues * perFrame <= Math.Min(stream.Length, int.MaxValue / 8), "It ends inside its first frame.");
            analogValues *= perFrame;
        }

        var layout = new Layout(processor, Word(PointsWord), analogValues / perFrame, perFrame, scale, IsUnsigned(parameters));
        Damage.Unless(rateHz is > 0 and < 1e9 && float.IsFinite(scale), "Its header gives no rate or scale.");
        Damage.Unless(layout.FrameBytes > 0 && analogValues % perFrame == 0, "Its header does not describe whole frames.");

        var (first, stated) = Frames(parameters, Word(FirstFrameWord), Word(LastFrameWord));
        stream.Position = dataStart;
        var frames = Math.Clamp(stated, 0, (stream.Length - stream.Position) / layout.FrameBytes);
        Limits.CheckSize(file.Path, (3 * layout.Points) + layout.Analogs, (double)frames * ((3 * layout.Points) + analogValues));
        var (points, analogs) = layout.Read(stream, (int)frames);

        var startS = (first - 1) / rateHz;
        var (axes, markers) = Points(points, parameters, new ChannelTiming(rateHz, startS));
        var voltages = Analogs(analogs, parameters, layout, new ChannelTiming(rateHz * perFrame, startS));
        return new FileContent("c3d", [.. axes, .. voltages])
        {
            Signals = KnownSignals.NamedApart([.. markers, .. KnownSignals.LabelledEmg(voltages)]),
            Events = C3dEvents.Read(header, parameters, processor),
            Warnings = frames < stated ? [$"The file is cut short: of {stated} frames, the {frames} whole ones are read."] : [],
        };
    }

    /// <summary>Older files do not state the format, but a 16-bit converter's zero near 32768 shows it.</summary>
    private static bool IsUnsigned(C3dParameters parameters) => parameters.Texts("ANALOG:FORMAT") is [{ Length: > 0 } format, ..]
        ? Spelling.Same(format, "unsigned")
        : parameters.Numbers("ANALOG:OFFSET").Exists(offset => Math.Abs(offset) > HalfRange);

    /// <summary>The header's frame numbers end at 65535; longer trials give theirs in parameters.</summary>
    private static (long First, long Count) Frames(C3dParameters parameters, int first, int last)
    {
        long? Field(string name) =>
            parameters.Numbers($"TRIAL:ACTUAL_{name}_FIELD", unsigned: true) is [var low, var high]
                ? (long)(low + (WordRange * high))
                : null;
        if (Field("START") is { } start && Field("END") is { } end and > ushort.MaxValue)
        {
            return (start, end - start + 1);
        }

        var longest = parameters.Numbers("POINT:LONG_FRAMES").Concat(parameters.Numbers("POINT:FRAMES", unsigned: true)).FirstOrDefault();
        return (Math.Max(first, 1), longest > ushort.MaxValue - first ? (long)longest : last - first + 1);
    }

    private static List<string> Labels(C3dParameters parameters, string name)
    {
        var prefixes = parameters.Texts("SUBJECTS:LABEL_PREFIXES").FindAll(prefix => prefix != "");
        return parameters.Texts(name).ConvertAll(label =>
            prefixes.Find(prefix => label.StartsWith(prefix, StringComparison.Ordinal)) is { } subject ? label[subject.Length..] : label);
    }

    private static (List<FileChannel> Axes, List<KnownSignal> Markers) Points(
        double[][] values, C3dParameters parameters, ChannelTiming timing)
    {
        var labels = Labels(parameters, "POINT:LABELS");
        var computed = ComputedKinds.ToDictionary(kind => kind, kind => Labels(parameters, $"POINT:{kind}S").ToHashSet());
        var axes = new List<FileChannel>();
        var markers = new List<KnownSignal>();
        for (var point = 0; point < values.Length / 3; point++)
        {
            var label = labels.ElementAtOrDefault(point) ?? "";
            var kind = Array.Find(ComputedKinds, kind => computed[kind].Contains(label));
            var unit = parameters.Texts(kind is null ? "POINT:UNITS" : $"POINT:{kind}_UNITS") is [{ Length: > 0 } stated, ..]
                ? stated
                : null;
            var name = KnownSignals.WithoutSubject(label) is { Length: > 0 } own ? own : $"point{point + 1}";
            axes.AddRange("xyz".Select((_, axis) => KnownSignals.Component(name, "xyz", axis, values[(3 * point) + axis], unit, timing)));
            if (kind is null && Units.Convert(SignalKind.Marker, unit) is not null)
            {
                markers.AddRange(KnownSignals.Marker(name, axes[^3..]));
            }
        }

        return (axes, markers);
    }

    private static List<FileChannel> Analogs(double[][] values, C3dParameters parameters, Layout layout, ChannelTiming timing)
    {
        var labels = Labels(parameters, "ANALOG:LABELS");
        var units = parameters.Texts("ANALOG:UNITS");
        var offsets = parameters.Numbers("ANALOG:OFFSET", layout.IsUnsigned);
        var scales = parameters.Numbers("ANALOG:SCALE");
        var general = parameters.Numbers("ANALOG:GEN_SCALE").FirstOrDefault(1);
        var subjects = parameters.Texts("SUBJECTS:NAMES");
        var channels = new List<FileChannel>();
        foreach (var (index, samples) in values.Index())
        {
            var offset = offsets.ElementAtOrDefault(index);
            var scale = general * (index < scales.Count ? scales[index] : 1);

            // Floats show by themselves on which side of zero an offset of half the range lies.
            if (layout.HasFloats && Math.Abs(offset) > HalfRange && samples.FirstOrDefault() * offset < 0)
            {
                offset -= Math.Sign(offset) * WordRange;
            }

            foreach (ref var sample in samples.AsSpan())
            {
                sample = (sample - offset) * scale;
            }

            // A colon in an analog label mostly follows the device, which is kept.
            var label = labels.ElementAtOrDefault(index) is { Length: > 0 } own ? own : $"analog{index + 1}";
            var name = subjects.Contains(label.Split(':')[0]) ? KnownSignals.WithoutSubject(label) : label;
            channels.Add(new FileChannel(name, samples, units.ElementAtOrDefault(index) is { Length: > 0 } unit ? unit : null, timing));
        }

        return channels;
    }

    /// <param name="Scale">Of the points' integers; negative when all values are floats.</param>
    private sealed record Layout(C3dProcessor Processor, int Points, int Analogs, int PerFrame, float Scale, bool IsUnsigned)
    {
        public bool HasFloats => Scale < 0;

        public int FrameBytes => ((4 * Points) + (Analogs * PerFrame)) * (HasFloats ? sizeof(float) : sizeof(short));

        public (double[][] Points, double[][] Analogs) Read(Stream stream, int frames)
        {
            var points = Enumerable.Range(0, 3 * Points).Select(_ => new double[frames]).ToArray();
            var analogs = Enumerable.Range(0, Analogs).Select(_ => new double[frames * PerFrame]).ToArray();
            var bytes = new byte[FrameBytes];
            var pointScale = HasFloats ? 1 : Scale;
            double Value(int word) => HasFloats ? Processor.Float(bytes.AsSpan(4 * word)) : Processor.Int16(bytes.AsSpan(2 * word));
            for (var frame = 0; frame < frames; frame++)
            {
                stream.ReadExactly(bytes);
                for (var axis = 0; axis < points.Length; axis++)
                {
                    // A point's fourth word is negative while it is not seen.
                    var first = axis / 3 * 4;
                    points[axis][frame] = Value(first + 3) < 0 ? double.NaN : Value(first + (axis % 3)) * pointScale;
                }

                for (var word = 0; word < Analogs * PerFrame; word++)
                {
                    var value = Value((4 * Points) + word);
                    if (IsUnsigned && !HasFloats)
                    {
                        value = (ushort)(short)value;
                    }

                    analogs[word % Analogs][(frame * PerFrame) + (word / Analogs)] = value;
                }
            }

            return (points, analogs);
        }
    }
}
