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

    public static Dictionary<string, Example> All { get; } = new()
    {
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
