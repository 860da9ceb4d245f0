using System.Text;

namespace Biomech.Formats.Tests.Generated;

/// <param name="Ramp">The name of the channel that holds <see cref="BinaryFiles.Ramp"/>.</param>
internal sealed record Example(byte[] Bytes, string Format, string Ramp, string Unit, double RateHz, string Signals)
{
    public Example(string text, string format, string ramp, string unit, double rateHz, string signals)
        : this(Encoding.UTF8.GetBytes(text), format, ramp, unit, rateHz, signals)
    {
    }
}

internal static class Examples
{
    private const string Discover = "delsys-trigno-discover";
    private const string DiscoverRamp = "biceps (88016): EMG 1";

    public static Dictionary<string, Example> DeviceTables { get; } = new()
    {
        ["noraxon"] = new(DeviceFiles.NoraxonTable, "noraxon-mr", "biceps (uV)", "uV", 1000, "Emg biceps"),
        ["noraxon channel"] = new(DeviceFiles.NoraxonChannel, "noraxon-mr", "value", "uV", 1000, "Emg"),
        ["noraxon old"] = new(DeviceFiles.NoraxonOld, "noraxon-mr", "biceps,uV", "uV", 1000, "Emg biceps"),
        ["shimmer"] = new(DeviceFiles.Shimmer, "shimmer-consensys", "S_Gyro_Z_CAL", "deg/s", 100, "Mag, Gyr"),
        ["apdm"] = new(DeviceFiles.Apdm, "apdm-csv", "Arm/Angular Velocity/Z", "rad/s", 100, "Gyr Arm"),
        ["apdm 7"] = new(DeviceFiles.ApdmSeven, "apdm-csv", "Arm/Gyroscope/Z", "rad/s", 100, "Acc Arm, Gyr Arm"),
        ["qualisys"] = new(DeviceFiles.Qualisys, "qualisys-tsv", "RELB Z", "mm", 100, "Marker RELB"),
        ["motive"] = new(DeviceFiles.Motive, "optitrack-motive", "RELB.Z", "Millimeters", 100, "Orientation hand, Marker RELB"),
        ["labchart"] = new(DeviceFiles.LabChart, "labchart-text", "EMG biceps", "mV", 1000, "Emg biceps"),
        ["actigraph"] = new(DeviceFiles.ActiGraph, "actigraph-csv", "column[3]", "g", 30, "Acc"),
        ["axivity"] = new(DeviceFiles.Axivity, "axivity-csv", "column[7]", "deg/s", 100, "Acc, Gyr"),
        ["mbientlab"] = new(DeviceFiles.Mbientlab, "mbientlab", "z-axis (deg/s)", "deg/s", 100, "Gyr"),
        ["x-io"] = new(DeviceFiles.Xio, "x-io", "Gyroscope Z (deg/s)", "deg/s", 100, "Acc, Gyr"),
        ["phyphox"] = new(DeviceFiles.Phyphox, "phyphox", "Z (rad/s)", "rad/s", 100, "Gyr"),
    };

    public static Dictionary<string, Example> All { get; } = new(DeviceTables)
    {
        ["gt3x"] = new(DeviceFiles.Gt3x(), "actigraph-gt3x", "Accelerometer Z", "g", 10, "Acc"),
        ["sensor logger"] = new(DeviceFiles.SensorLogger, "sensor-logger", "x", null, 100, ""),
        ["matlab 4"] = new(DeviceFiles.Matlab4(), "matlab-level-4", "emg", null, 1000, ""),
        ["matlab 4 big-endian"] = new(DeviceFiles.Matlab4(isBigEndian: true), "matlab-level-4", "emg", null, 1000, ""),
        ["poly5"] = new(BinaryFiles.Poly5(), "tmsi-poly5", "BIP 01", "µV", 2048, "Emg BIP 01"),
        ["poly5 2.04"] = new(BinaryFiles.Poly5("POLY SAMPLE FILE version 2.04"), "tmsi-poly5", "BIP 01", "µV", 2048, "Emg BIP 01"),
        ["edf"] = new(BinaryFiles.Edf(), "edf+", "EMG biceps", "mV", 1000, "Emg biceps"),
        ["bdf"] = new(BinaryFiles.Edf(is24Bit: true, isDiscontinuous: true), "bdf+", "EMG biceps", "mV", 1000, "Emg biceps"),
        ["c3d intel"] = new(BinaryFiles.C3d(), "c3d", "EMG biceps", "mV", 1000, "Marker RELB, Emg biceps"),
        ["c3d mips"] = new(BinaryFiles.C3d(86, isFloat: false), "c3d", "EMG biceps", "mV", 1000, "Marker RELB, Emg biceps"),
        ["xdf"] = new(BinaryFiles.Xdf(), "xdf", "biceps", "microvolts", 100, "Emg biceps"),
        ["matlab"] = new(BinaryFiles.Matlab5(), "matlab-level-5", "trial.arm.emg", null, 1000, ""),
        ["matlab packed"] = new(BinaryFiles.Matlab5(isCompressed: true), "matlab-level-5", "trial.arm.emg", null, 1000, ""),
        ["matlab 7.3"] = new(BinaryFiles.Matlab73(), "matlab-7.3", "trial.arm.emg[1]", null, 1000, ""),
        ["xlsx"] = new(TextFiles.Workbook(), "xlsx", "biceps", "mV", 1000, ""),
        ["table"] = new(TextFiles.Table, "delimited-text", "biceps (mV)", "mV", 1000, ""),
        ["lvm"] = new(TextFiles.LabView, "labview-lvm", "EMG biceps", "Volts", 1000, "Emg biceps"),
        ["opensignals"] = new(TextFiles.OpenSignals, "opensignals", "A1", "counts", 1000, "Emg biceps"),
        ["emgworks"] = new(TextFiles.EmgWorks, "delsys-emgworks", "biceps: EMG 1", "V", 1000, "Emg biceps"),
        ["discover 1.4"] = new(TextFiles.Discover("EMG 1 (1259Hz), ACC X (148Hz), "), Discover, DiscoverRamp, "mV", 1259.259, "Emg biceps"),
        ["discover 1.7"] = new(
            TextFiles.Discover("EMG 1 (mV), ACC X (G)\n1259.2593 Hz, 148.1481 Hz"), Discover, DiscoverRamp, "mV", 1259.259, "Emg biceps"),
        ["discover 2"] = new(
            TextFiles.Discover(
                "EMG 1 Time Series (s), EMG 1 (mV), ACC X Time Series (s), ACC X (G)\n, 1259.2593 Hz, , 148.1481 Hz\n" +
                ", 0.0007941 s, , 0.00675 s, , Type, Name, Label, Time (s)",
                hasTimes: true),
            Discover, DiscoverRamp, "mV", 1259.259, "Emg biceps"),
        ["dot"] = new(TextFiles.Dot, "movella-dot", "Gyr_Z", "deg/s", 60, "Gyr"),
        ["xsens"] = new(TextFiles.Xsens, "xsens-mt-manager", "Gyr_Z", "rad/s", 100, "Gyr"),
        ["vicon"] = new(TextFiles.Vicon, "vicon-nexus-csv", "RELB.Z", "mm", 100, "Marker RELB"),
        ["trc"] = new(TextFiles.Trc, "opensim-trc", "RELB.z", "mm", 100, "Marker RELB"),
        ["mot"] = new(TextFiles.Mot, "opensim-storage", "elbow_flexion", "deg", 100, "Angle elbow_flexion"),
        ["sto"] = new(TextFiles.Sto, "opensim-storage", "hand_imu.x", null, 100, "Orientation hand"),
        ["mvnx"] = new(TextFiles.Mvnx, "xsens-mvnx", "jRightElbow.jointAngle.z", "deg", 60, "Angle elbow_flexion, Angle elbow_flexion"),
    };
}
