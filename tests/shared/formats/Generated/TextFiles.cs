using ClosedXML.Excel;
using static Biomech.Formats.Tests.Generated.BinaryFiles;

namespace Biomech.Formats.Tests.Generated;

/// <summary>The text formats' counterparts of <see cref="BinaryFiles"/>.</summary>
internal static class TextFiles
{
    private const string Ports = """
        "sensor": ["EMGBIT"], "label": ["biceps"], "column": ["nSeq", "I1", "A1"]
        """;

    public static string Table { get; } = $"Patient: {Person} {Born}\ntime (ms),biceps (mV)\n{Lines((row, value) => $"{row},{value}")}";

    public static string LabView { get; } =
        $"LabVIEW Measurement\t\nSeparator\tTab\nOperator\t{Person}\n***End_of_Header***\t\n" +
            string.Concat(Enumerable.Range(0, 2).Select(part =>
            $"\t\nChannels\t1\nSamples\t20\nY_Unit_Label\tVolts\nX0\t0\nDelta_X\t0.001\n***End_of_Header***\n" +
            "X_Value\tEMG biceps\tComment\n" +
            Lines((row, value) => row / 20 == part ? $"\t{value}{(row == 3 ? "\t5\" bar" : "")}" : null)));

    public static string OpenSignals { get; } = $$$"""
        # OpenSignals Text File Format. Version 1
        # {"00:01": {"comments": "{{{Person}}}", "sampling rate": 1000, {{{Ports}}} }}
        # EndOfHeader
        {{{Lines((row, value) => $"{(row < 30 ? row + 5 : row + 7) % 16}\t0\t{value}\t")}}}
        """;

    public static string EmgWorks { get; } =
        "Label: biceps: EMG 1 Sampling frequency: 1.000000e+003 Number of points: 40 start: 0.000000e+000 Unit: V Domain Unit: s\n" +
        "X[s],biceps: EMG 1,X[s],biceps: ACC.X 1 [g]\n" +
        Lines((row, value) => $"{row / 1000.0},{value},{(row < 4 ? $"{row / 100.0},1" : "0,0")}");

    public static string Dot { get; } = DotFrom(uint.MaxValue - 50_000);

    public static string Xsens { get; } =
        $"// Start Time: {Person}\n// Update Rate: 100.0Hz\nPacketCounter\tGyr_X\tGyr_Y\tGyr_Z\n" +
        Lines((row, value) => $"{row}\t0\t0\t{value}");

    public static string Vicon { get; } =
        $"Events\n100\nSubject,Context,Name,Time (s),Description\n{Person},General,reach,0.02,\n\n" +
        $"Trajectories\n100\n,,{Person}:RELB,,\nFrame,Sub Frame,X,Y,Z\n,,mm,mm,mm\n{Lines((row, value) => $"{row + 1},0,1,2,{value}")}";

    public static string Trc { get; } =
        $"PathFileType\t4\t(X/Y/Z)\t{Person}.trc\nDataRate\tNumFrames\tNumMarkers\tUnits\n100\t40\t1\tmm\n" +
        $"Frame#\tTime\t{Person}:RELB\t\t\n" +
        $"\t\tX1\tY1\tZ1\n\n{Lines((row, value) => $"{row + 1}\t{row / 100.0}\t1\t2\t{value}")}";

    public static string Mot { get; } =
        $"{Person}\nnRows=40\ninDegrees=yes\nendheader\ntime\tpelvis_tx\telbow_flexion\n" +
        Lines((row, value) => $"{row / 100.0}\t0\t{value}");

    public static string Sto { get; } =
        $"DataType=Quaternion\nendheader\ntime\thand_imu\n{Lines((row, value) => $"{row / 100.0}\t1,{value},0,0")}";

    public static string Mvnx { get; } = $"""
        <?xml version="1.0"?><mvnx xmlns="http://www.xsens.com/mvn/mvnx"><subject label="{Person}" frameRate="60" recDate="{Born}">
        <segments><segment label="T8"/><segment label="RightHand"/></segments>
        <joints><joint label="jRightElbow"/><joint label="jLeftElbow"/></joints>
        <frames><frame index="-1" type="npose"><orientation>0 1 0 0 0 1 0 0</orientation></frame>
        {Lines((row, value) => $"<frame index=\"{row + 7}\" type=\"normal\"><orientation>1 0 0 0 0 0 0 1</orientation>" +
            $"<jointAngle>1 2 {value} 4 5 -6</jointAngle></frame>")}</frames></subject></mvnx>
        """;

    public static string DotFrom(uint firstTick) =>
        $"sep=,\nDeviceTag:,{Person}\nSyncStatus:,Synced\n\nPacketCounter,SampleTimeFine,Gyr_X,Gyr_Y,Gyr_Z\n" +
        Lines((row, value) => $"{row},{unchecked(firstTick + (uint)(16_667 * row))},0,0,{value}");

    /// <summary>The rows between the sensors' modes and the samples are what differs between versions.</summary>
    public static string Discover(string header, bool hasTimes = false) =>
        $"Application:, Trigno Discover (1.7.0)\nDate/Time:, {Born}\nCollection Length (seconds):, 0.03\n" +
        $"biceps (88016), \nsensor mode: 55, \n{header}\n" + Lines((row, value) => hasTimes
            ? $"{row * 0.0135 / 17}, {value}, {(row < 5 ? $"{row * 0.00675}, 1" : ", ")}{(row == 0 ? ", , General, E1, reach, 0.01" : "")}"
            : $"{value}, {(row < 5 ? "1" : "")}");

    public static byte[] Workbook()
    {
        using var workbook = new XLWorkbook();
        workbook.AddWorksheet("about").Cell(1, 1).InsertData(new[] { new object[] { Person, 1951 } });
        workbook.AddWorksheet("data").Cell(2, 1).InsertData(
            Ramp.Select((value, row) => new object[] { row / 1000.0, value }).Prepend(["s", "mV"]).Prepend(["Time", "biceps"]));
        using var stream = new MemoryStream();
        workbook.SaveAs(stream);
        return stream.ToArray();
    }

    private static string Lines(Func<int, string, string> line) =>
        string.Concat(Ramp.Select((value, row) => line(row, $"{value:0.000}") is { } text ? text + "\n" : ""));
}
