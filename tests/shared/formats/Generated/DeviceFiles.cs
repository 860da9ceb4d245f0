using System.IO.Compression;
using System.Text;
using static Biomech.Formats.Tests.Generated.BinaryFiles;

namespace Biomech.Formats.Tests.Generated;

/// <summary>Exports of wearables and lab systems, laid out as their makers' programs write them, each with the ramp.</summary>
internal static class DeviceFiles
{
    private const string NoraxonKeys = "\"type\",\"name\",\"time_units\",\"begin_time\",\"frequency\",\"count\"";
    private const long UnixMs = 1_700_000_000_000;

    public static string NoraxonTable { get; } =
        $"{NoraxonKeys}\n\"record\",\"{Person}\",\"s\",0.000,1000.000,40\n\n\"time\",\"Activity\",\"Marker\",\"biceps (uV)\"\n" +
        Lines((row, value) => $"{row / 1000.0:0.000},\"\",\"\",{value}");

    public static string NoraxonChannel { get; } =
        $"{NoraxonKeys},\"units\"\n\"signal\",\"\",\"s\",0.000,1000.000,40,\"uV\"\n\n\"time\",\"value\"\n" +
        Lines((row, value) => $"{row / 1000.0:0.000},{value}");

    public static string NoraxonOld { get; } =
        $"Name,{Person}\nFrequency,1000\nDate,{Born}\n\n\"Time,s\",\"biceps,uV\"\n{Lines((row, value) => $"{row / 1000.0:0.000},{value}")}";

    public static string Shimmer { get; } =
        "\"sep=,\"\nS_Timestamp_Unix_CAL,S_Mag_X_CAL,S_Mag_Y_CAL,S_Mag_Z_CAL,S_Gyro_X_CAL,S_Gyro_Y_CAL,S_Gyro_Z_CAL\n" +
        $"ms,local_flux,local_flux,local_flux,deg/s,deg/s,deg/s\n{Lines((row, value) => $"{UnixMs + (10 * row)},1,0,0,0,0,{value}")}";

    public static string Apdm { get; } =
        $"Test Name:,{Person},,\nSample Rate:,100,Hz,\nTime,Arm/Angular Velocity/X,Arm/Angular Velocity/Y,Arm/Angular Velocity/Z\n" +
        $"s,rad/s,rad/s,rad/s\n{Lines((row, value) => $"{row / 100.0:0.00},0,0,{value}")}";

    public static string ApdmSeven { get; } =
        "Format=7,5718,,,Arm,,\nTime,Accelerometer,,,Gyroscope,,\n,X,Y,Z,X,Y,Z\n" +
        Lines((row, value) => $"{(UnixMs + (10 * row)) * 1000},0,0,9.8,0,0,{value}");

    public static string Qualisys { get; } =
        $"NO_OF_FRAMES\t40\nFREQUENCY\t100\nDESCRIPTION\t{Person}\nDATA_INCLUDED\t3D\n" +
        $"EVENT\treach\t3\t0.02\nMARKER_NAMES\t{Person}:RELB\n" +
        Lines((row, value) => $"1.5\t2\t{value}");

    public static string Motive { get; } =
        $"Format Version,1.23,Take Name,{Person},Capture Frame Rate,200,Export Frame Rate,100,Length Units,Millimeters\n\n" +
        $",Type,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Marker,Marker,Marker\n,Name,hand,hand,hand,hand,{Person}:RELB,{Person}:RELB," +
        $"{Person}:RELB\n,ID,1,1,1,1,2,2,2\n,,Rotation,Rotation,Rotation,Rotation,Position,Position,Position\n" +
        $"Frame,Time (Seconds),X,Y,Z,W,X,Y,Z\n{Lines((row, value) => $"{row},{row / 100.0:0.00},0,0.6,0,0.8,1,2,{value}")}";

    public static string LabChart { get; } =
        LabChartHeader(0, "mV") + Lines((row, value) => $"{row / 1000.0:0.000}\t{value}{(row == 10 ? "\t#* reach" : "")}");

    public static string ActiGraph { get; } =
        "------------ Data File Created By ActiGraph GT3X+ ActiLife v6.13.3 date format M/d/yyyy at 30 Hz  Filter Normal -----------\n" +
        $"Serial Number: {Person}\nStart Time 11:27:00\nEpoch Period (hh:mm:ss) 00:00:00\nCurrent Memory Address: 0\n" +
        $"{new string('-', 50)}\n{Lines((row, value) => $"0.125,1,{value}")}";

    public static string Axivity { get; } = Lines((row, value) => $"2019-12-23 21:04:06.{10 * row:000},0.003906,0,1,0,0,{value}");

    public static string Mbientlab { get; } =
        "epoch (ms),time (01:00),elapsed (s),x-axis (deg/s),y-axis (deg/s),z-axis (deg/s)\n" +
        Lines((row, value) => $"{UnixMs + (10 * row)},2023-11-14T23:13:20.{10 * row:000},{row / 100.0:0.00},0,0,{value}");

    public static string Xio { get; } =
        "Timestamp (us),Accelerometer X (g),Accelerometer Y (g),Accelerometer Z (g),Gyroscope X (deg/s),Gyroscope Y (deg/s)," +
        $"Gyroscope Z (deg/s)\n{Lines((row, value) => $"{10_000 * row},0,0,1,0,0,{value}")}";

    public static string Phyphox { get; } =
        $"\"Time (s)\",\"X (rad/s)\",\"Y (rad/s)\",\"Z (rad/s)\"\n{Lines((row, value) => $"{row / 100.0:0.00E0},0,0,{value}")}";

    public static string SensorLogger { get; } =
        $"time,seconds_elapsed,z,y,x\n{Lines((row, value) => $"{(UnixMs + (10 * row)) * 1_000_000},{row / 100.0},0,0,{value}")}";

    public static string LabChartHeader(double laterS, string unit) =>
        $"Interval=\t0.001 s\nExcelDateTime=\t{45_000 + (laterS / 86_400):R}\t{Born}\nChannelTitle=\tEMG biceps\nRange=\t5.000 {unit}\n";

    public static byte[] Gt3x() => Gt3x(
        256, [.. Ramp.Chunk(10).Select((values, second) => LogRecord(0x1A, second, [.. values.SelectMany(Sample)]))]);

    public static byte[] Gt3x(int countsPerG, byte[][] records)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, byte[] content)
            {
                using var entry = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write(content);
            }

            Add("log.bin", [.. records.SelectMany(record => record)]);
            var info = $"Sample Rate: 10\r\nAcceleration Scale: {countsPerG}.0\r\nSubject Name: {Person}\r\n";
            Add("info.txt", Encoding.ASCII.GetBytes(info));
        }

        return bytes.ToArray();
    }

    public static byte[] LogRecord(byte type, int second, byte[] payload)
    {
        byte[] record = [0x1E, type, .. BitConverter.GetBytes(1_600_000_000 + second), .. BitConverter.GetBytes((short)payload.Length)];
        return [.. record, .. payload, (byte)~record.Concat(payload).Aggregate(0, (sum, part) => sum ^ part)];
    }

    public static byte[] Matlab4(bool isBigEndian = false)
    {
        IEnumerable<byte> Ordered(byte[] bytes) => isBigEndian ? bytes.Reverse() : bytes;
        byte[] Matrix(int type, string name, double[] values) =>
        [
            .. new[] { type + (isBigEndian ? 1000 : 0), values.Length, 1, 0, name.Length + 1 }
                .Select(BitConverter.GetBytes).SelectMany(Ordered),
            .. Encoding.ASCII.GetBytes($"{name}\0"), .. values.Select(BitConverter.GetBytes).SelectMany(Ordered),
        ];
        return [.. Matrix(1, "who", [.. Person.Select(letter => (double)letter)]), .. Matrix(0, "fs", [1000]), .. Matrix(0, "emg", Ramp)];
    }

    private static byte[] Sample(double valueG) => [0, 0, 0, 1, .. BitConverter.GetBytes((short)(256 * valueG))];

    private static string Lines(Func<int, string, string> line) =>
        string.Concat(Ramp.Select((value, row) => line(row, $"{value:0.000}") + "\n"));
}
