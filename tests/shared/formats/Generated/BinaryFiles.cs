using System.IO.Compression;
using System.Text;
using PureHDF;

namespace Biomech.Formats.Tests.Generated;

/// <summary>
/// Small files written from each format's specification. Each has a channel that counts 0, 0.5, 1..., and names a person.
/// </summary>
internal static class BinaryFiles
{
    public const string Person = "Plantedname";
    public const string Born = "02-MAY-1951";
    public const int Rows = 40;

    public static double[] Ramp { get; } = [.. Enumerable.Range(0, Rows).Select(row => row * 0.5)];

    public static byte[] Poly5(string version = "POLY SAMPLE FILEversion 2.03") => Bytes(file =>
    {
        const int PerBlock = 16;
        void Pascal(string text, int size) => file.Write([(byte)text.Length, .. Encoding.Latin1.GetBytes(text.PadRight(size - 1, '\0'))]);
        file.Write(Encoding.ASCII.GetBytes($"{version}\r\n\u001A"));
        file.Write((short)203);
        Pascal($"{Person} {Born}", 81);
        file.Write([0, 8, 0, 8, 0, 3, 0, Rows, 0, 0, 0, .. new byte[18], 3, 0, 0, 0, PerBlock, 0, PerBlock * 6, 0, .. new byte[66]]);
        foreach (var name in new[] { "(Lo) BIP 01", "(Hi) BIP 01", "Aux" })
        {
            Pascal(name, 41);
            file.Write(0);
            Pascal("µV", 11);
            Array.ForEach([0f, 10f, -100f, 100f], file.Write);
            file.Write(new byte[64]);
        }

        for (var row = 0; row < 3 * PerBlock; row++)
        {
            file.Write(new byte[row % PerBlock == 0 ? 86 : 0]);
            file.Write(row * 0.5f);
            file.Write((short)-row);
        }
    });

    /// <summary>Four records of ten samples. When discontinuous, a second is left out before the third.</summary>
    public static byte[] Edf(bool is24Bit = false, bool isDiscontinuous = false) => Bytes(file =>
    {
        var (width, kind) = is24Bit ? (3, "BDF") : (2, "EDF");
        void Fields(int size, params string[] texts) =>
            file.Write(Encoding.Latin1.GetBytes(string.Concat(texts.Select(t => t.PadRight(size)))));
        Fields(8, is24Bit ? "\u00FFBIOSEMI" : "0");
        Fields(80, $"MCH-0234567 F {Born} {Person}", $"Startdate 02-MAR-2002 X {Person} X");
        Fields(8, "02.03.02", "14.27.00", "768");
        Fields(44, $"{kind}+{(isDiscontinuous ? 'D' : 'C')}");
        Fields(8, "4", "0.01");
        Fields(4, "2");
        Fields(16, "EMG biceps", $"{kind} Annotations");
        Fields(80, "", "");
        Fields(8, "mV", "", "-40", "-1", "60", "1", "-100", "-32768", "100", "32767");
        Fields(80, "", "");
        Fields(8, "10", "24");
        Fields(32, "", "");
        for (var record = 0; record < 4; record++)
        {
            foreach (var row in Enumerable.Range(10 * record, 10))
            {
                file.Write(BitConverter.GetBytes(row - 20)[..width]);
            }

            var startS = 0.25m + (record * 0.01m) + (isDiscontinuous && record >= 2 ? 1 : 0);
            var notes = $"+{startS}\u0014\u0014\0{(record == 1 ? "+0.26\u00150.02\u0014reach\u0014\0" : "")}";
            file.Write(Encoding.ASCII.GetBytes(notes.PadRight(24 * width, '\0')));
        }
    });

    /// <summary>Twenty frames from frame 11, of one marker that is unseen in the second, and two analog samples each.</summary>
    public static byte[] C3d(byte processor = 84, bool isFloat = true, bool countsChannels = false)
    {
        byte[] Short(int value) => processor == 86 ? [(byte)(value >> 8), (byte)value] : [(byte)value, (byte)(value >> 8)];
        byte[] Float(double value) => (processor, BitConverter.GetBytes((float)(processor == 85 ? 4 * value : value))) switch
        {
            (85, var bytes) => [.. bytes[2..], .. bytes[..2]],
            (86, var bytes) => [.. bytes.Reverse()],
            (_, var bytes) => bytes,
        };
        byte[] Entry(int id, string name, params byte[] rest) =>
            [(byte)name.Length, (byte)id, .. Encoding.ASCII.GetBytes(name), .. Short(rest.Length + 3), .. rest, 0];
        byte[] Text(int id, string name, string text) => Entry(id, name, [255, 2, (byte)text.Length, 1, .. Encoding.ASCII.GetBytes(text)]);
        byte[] Block(params byte[] bytes) => [.. bytes, .. new byte[512 - bytes.Length]];
        byte[] Value(int count, double scale = 1) => isFloat ? Float(count * scale) : Short(count);
        return
        [
            .. Block([2, 0x50, .. new[] { 1, countsChannels ? 1 : 2, 11, 30, 0 }.SelectMany(Short), .. Float(isFloat ? -0.25 : 0.25),
            .. Short(3), .. Short(2), .. Float(500)]),
            .. Block(
            [
                1, 0x50, 1, processor, .. Entry(-1, "POINT"), .. Entry(-2, "ANALOG"), .. Entry(-3, "SUBJECTS"), .. Entry(-4, "EVENT"),
                .. Text(1, "LABELS", $"{Person}:RELB"), .. Text(1, "UNITS", "mm"), .. Text(2, "LABELS", "EMG biceps"),
                .. Text(2, "UNITS", "mV"), .. Entry(2, "USED", [2, 0, .. Short(1)]),
                .. Entry(2, "GEN_SCALE", [4, 0, .. Float(2)]), .. Entry(2, "SCALE", [4, 1, 1, .. Float(0.25)]),
                .. Entry(2, "OFFSET", [2, 1, 1, .. Short(100)]), .. Text(3, "NAMES", Person), .. Text(4, "LABELS", "reach"),
                .. Entry(4, "TIMES", [4, 2, 2, 1, .. Float(0), .. Float(0.03125)]),
            ]),
            .. Enumerable.Range(0, Rows / 2).SelectMany(frame => (byte[])
            [
                .. Value(frame, 0.25), .. Value(-8, 0.25), .. Value(12, 0.25), .. Value(frame == 1 ? -1 : 0),
                .. Value(100 + (2 * frame)), .. Value(101 + (2 * frame)),
            ]),
        ];
    }

    /// <summary>
    /// The sender's clock is 100 s behind and loses a thousandth; half-way it restarts. A marker comes at the 31st sample.
    /// </summary>
    public static byte[] Xdf() => Bytes(file =>
    {
        void Chunk(short tag, int stream, Action<BinaryWriter> write)
        {
            var body = Bytes(write);
            file.Write(
                [4, .. BitConverter.GetBytes(body.Length + 6), .. BitConverter.GetBytes(tag), .. BitConverter.GetBytes(stream), .. body]);
        }

        void Header(int stream, string type, string format, int rate, string desc) =>
            Chunk(2, stream, chunk => chunk.Write(Encoding.UTF8.GetBytes(
            $"<info><name>amp</name><type>{type}</type><channel_count>1</channel_count><nominal_srate>{rate}</nominal_srate>" +
            $"<channel_format>{format}</channel_format><desc><subject><name>{Person}</name></subject>{desc}</desc></info>")));
        file.Write("XDF:"u8);
        Header(1, "EMG", "float32", 100, "<channels><channel><label>biceps</label><unit>microvolts</unit></channel></channels>");
        Header(2, "Markers", "string", 0, "");
        foreach (var row in Enumerable.Range(0, Rows))
        {
            var trueS = 500 + (row / 100.0);
            var ownS = 0.999 * (trueS - (row < Rows / 2 ? 100 : 495));
            Chunk(3, 1, chunk => chunk.Write([1, 1, 8, .. BitConverter.GetBytes(ownS), .. BitConverter.GetBytes(row * 0.5f)]));
            if (row % 5 == 0)
            {
                Chunk(4, 1, chunk => Array.ForEach([ownS, trueS - ownS], chunk.Write));
            }
        }

        Chunk(3, 2, chunk => chunk.Write([1, 1, 8, .. BitConverter.GetBytes(500.3), 1, 5, .. "reach"u8]));
        Chunk(6, 1, chunk => chunk.Write("<info/>"u8));
        Chunk(6, 2, chunk => chunk.Write("<info/>"u8));
    });

    /// <summary>
    /// The struct <c>trial</c> with <c>fs</c>, <c>who</c> and, nested <paramref name="depth"/> deep in <c>arm</c>, <c>emg</c>.
    /// </summary>
    public static byte[] Matlab5(bool isCompressed = false, int depth = 1)
    {
        static byte[] Element(int type, byte[] data) =>
            [.. Ints(type, data.Length), .. data, .. new byte[type == 15 ? 0 : -data.Length & 7]];
        static byte[] Ints(params int[] values) => [.. values.SelectMany(BitConverter.GetBytes)];
        static byte[] Matrix(int kind, int rows, string name, byte[] body) =>
            Element(14,
                [.. Element(6, Ints(kind, 0)), .. Element(5, Ints(rows, 1)), .. Element(1, Encoding.ASCII.GetBytes(name)), .. body]);
        static byte[] Numbers(params double[] values) =>
            Matrix(6, values.Length, "", Element(9, [.. values.SelectMany(BitConverter.GetBytes)]));
        static byte[] Struct(string name, params (string Name, byte[] Value)[] fields) => Matrix(2, 1, name,
        [
            .. Element(5, Ints(8)), .. Element(1, [.. fields.SelectMany(one => Encoding.ASCII.GetBytes(one.Name.PadRight(8, '\0')))]),
            .. fields.SelectMany(one => one.Value),
        ]);
        var arm = Enumerable.Range(1, depth - 1).Aggregate(Struct("", ("emg", Numbers(Ramp))), (inner, _) => Struct("", ("arm", inner)));
        var who = Matrix(4, Person.Length, "", Element(16, Encoding.ASCII.GetBytes(Person)));
        var trial = Struct("trial", ("fs", Numbers(1000)), ("who", who), ("arm", arm));
        var packed = Bytes(file =>
        {
            using var deflate = new ZLibStream(file.BaseStream, CompressionLevel.Optimal, leaveOpen: true);
            deflate.Write(trial);
        });
        return [.. MatlabHeader(1), .. isCompressed ? Element(15, packed) : trial];
    }

    public static byte[] Matlab73()
    {
        static H5Dataset Variable(object data, string kind, ulong[] sizes) =>
            new(data, fileDims: sizes) { Attributes = { ["MATLAB_class"] = kind } };
        var arm = new H5Group { ["emg"] = Variable(Ramp.Concat(Ramp.Select(value => -value)).ToArray(), "double", [2, Rows]) };
        var who = Variable(Person.Select(letter => (ushort)letter).ToArray(), "char", [(ulong)Person.Length, 1]);
        var rate = Variable(new short[] { 1000 }, "int16", [1, 1]);
        var root = new H5File { ["trial"] = new H5Group { ["fs"] = rate, ["who"] = who, ["arm"] = arm } };
        using var stream = new MemoryStream();
        root.Write(stream, new H5WriteOptions(UserBlockSize: 512));
        return [.. MatlabHeader(2), .. stream.ToArray()[128..]];
    }

    private static byte[] MatlabHeader(byte version) =>
        [.. Encoding.ASCII.GetBytes($"MATLAB MAT-file, {Person}".PadRight(124)), 0, version, .. "IM"u8];

    private static byte[] Bytes(Action<BinaryWriter> write)
    {
        using var stream = new MemoryStream();
        write(new BinaryWriter(stream));
        return stream.ToArray();
    }
}
