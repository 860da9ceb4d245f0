using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Formats.Readers;
using Biomech.Testing;

namespace Biomech.Formats.Tests;

/// <summary>Public files of each format, against the values that other programs read from them (each folder's SOURCE.md).</summary>
public class SampleFileTests
{
    private const string Bids = "format-bids-emg/emg_";
    private const string Jumping = Bids + "ConcurrentIndependentUnits/sub-01/emg/sub-01_task-jumping_recording-";
    private const double Unstated = double.NaN;

    [Theory]
    [InlineData("format-tmsi-poly5/001/Draeger_recording.Poly5", 3, "P", "cmH2O", 100, 10989, 18.2246, 9.96349)]
    [InlineData("format-tmsi-poly5/001/EMG_recording.Poly5", 3, "Bip1", "uV", 2048, 225104, -128.758, -118.447)]
    [InlineData("format-tmsi-poly5/vent_data_synth_quiet_breathing.Poly5", 3, "P", "cmH2O", 100, 42000, 5, 7.52867)]
    [InlineData("format-edf-bdf/mne/duplicate_channel_labels.edf", 3, "EEG F1-Ref", "uV", 250, 2500, 44.6, 15.2109)]
    [InlineData("format-edf-bdf/mne/test.bdf", 73, "Fp1", "uV", 2048, 2048, 14660.6, 14672.7)]
    [InlineData("format-edf-bdf/mne/test.edf", 139, "A1", "uV", 512, 3072, -15, -2.4043)]
    [InlineData("format-edf-bdf/mne/test_uneven_samp.edf", 2, "3Hz +5/-5 V", "V", 100, 11000, 0, 0.00239258)]
    [InlineData("format-edf-bdf/pyedflib/test_generator.bdf", 5, "sine 5Hz", "uV", 1000, 30000, 31.4106, 0)]
    [InlineData("format-edf-bdf/pyedflib/test_generator_datarec_generator_0_5.bdf", 5, "sine 10Hz", "uV", 2000, 60000, 31.4106, 0)]
    [InlineData(Jumping + "bipolar_emg.edf", 1, "EMG1", "uV", 2000, 1000, 0.00579842, 0.000107978)]
    [InlineData(Jumping + "highDensity_emg.edf", 128, "EMG1", "uV", 2000, 1000, 0.00862635, -0.00609241)]
    [InlineData(Bids + "CustomBipolar/sub-01/emg/sub-01_task-holdWeight_emg.edf", 1, "EMG1", "uV", 2000, 2000, 0.00269982, 0.00708036)]
    [InlineData(Bids + "IndependentMod/sub-01/emg/sub-01_task-grasping_emg.edf", 6, "EMG1", "uV", 2000, 2000, -0.000587275, 0.00120911)]
    [InlineData(Bids + "TwoHDsEMG/sub-01/emg/sub-01_task-isometric_emg.edf", 128, "EMG1", "uV", 2000, 1000, -0.00034027, -0.00204243)]
    [InlineData("format-xdf/minimal.xdf", 3, "SendDataC[1]", null, 10, 9, 192, 33.3333)]
    [InlineData("format-xdf/clock_resets.xdf", 8, "BioSemi[1]", null, 100, 27815, 0.141808, 0.499446)]
    [InlineData("format-matlab-v73/testhdf5_7.4_GLNX86.mat", 1, "testdouble", null, Unstated, 9, 0, Math.PI)]
    [InlineData("hdemg-forearm-flexemg/001-Session1Train/001-001.mat", -1, "raw[1]", null, Unstated, 28000, 9929, 9957.627)]
    [InlineData("format-labview/lvm/long_single_header_multi_ch.lvm", 3, "F", "g", 1 / 0.000977, 16384, 0.05253, Unstated)]
    [InlineData("format-labview/lvm/multi_time_column.lvm", 2, "Acceleration", "g", 51200, 3, 0.532608, Unstated)]
    [InlineData("format-labview/lvm/short.lvm", 2, "Response (Trigger)", "m/s^2", 25600, 10, 1.20479, Unstated)]
    [InlineData("format-labview/lvm/with_comments.lvm", 3, "Temperatura (°C)", "°C", Unstated, 9, 5.47924, Unstated)]
    [InlineData(
        "format-delsys-csv/emgworks_truncated_trigno_sample.csv", 14, "Mini sensor 10: EMG 10", "V", 1259.259, 2519, 0, -1.15417e-05)]
    [InlineData("format-delsys-csv/emgworks_truncated_trigno_sample.csv", 14, "Mini sensor 10: ACC.Z 10", "g", 148.148, 297, 0, -0.946426)]
    [InlineData("format-delsys-csv/emgworks_truncated_trigno_sample.csv", 14, "Mini sensor 10: GYRO.X 10", "°/s", 148.148, 297, 0, 8.34504)]
    [InlineData("format-delsys-csv/discover170_excerpt.csv", 111, "EMG 01 03558 (88016): EMG 1", "mV", 1259.2593, 2, 0.0018463, Unstated)]
    [InlineData("format-delsys-csv/discover170_excerpt.csv", 111, "EMG 01 03558 (88016): ACC X", "G", 148.1481, 2, 0.0250244, Unstated)]
    [InlineData("emg-shoulder-vicon-csv/analogs.csv", 40, "EMG1", "V", 2000, 11600, -2.61e-05, -1.93825e-05)]
    [InlineData("xsens-mt-manager-txt/MT2022_ACC_GYRO_ROT_ALL_TAB_NAN_00B42D4B.txt", -1, "Acc_Z", "m/s2", Unstated, 5, Unstated, 9.942931)]
    [InlineData("xsens-mt-manager-txt/MT2022_ACC_GYRO_ROT_MAT_COMMA_00B42D4B.txt", -1, "Acc_Z", "m/s2", Unstated, 5, Unstated, 9.942931)]
    [InlineData(
        "xsens-mt-manager-txt/MT2022_ACC_GYRO_ROT_MAT_SEMICOLON_00B42D4B.txt", -1, "Acc_Z", "m/s2", Unstated, 5, Unstated, 9.942931)]
    [InlineData("xsens-mt-manager-txt/MT46_01-000_00B42D4D.txt", -1, "Acc_Z", "m/s2", Unstated, 5, Unstated, -1.825419)]
    [InlineData("xsens-mt-manager-txt/MT46_01-000_00B42D4E.txt", -1, "Acc_Z", "m/s2", Unstated, 5, Unstated, 7.283266)]
    [InlineData("xsens-mt-manager-txt/MT_01200454_000-000_00B40DE4.txt", -1, "Acc_Z", "m/s2", Unstated, 4, Unstated, 4.087655)]
    [InlineData("xsens-mt-manager-txt/MT_012005D6_031-000_00B421AF.txt", -1, "Acc_Z", "m/s2", Unstated, 3369, Unstated, -7.978422)]
    [InlineData("xsens-mt-manager-txt/MT_012005D6_031-000_00B4227B.txt", -1, "Acc_Z", "m/s2", Unstated, 3369, Unstated, -5.120246)]
    [InlineData("opensim-formats/dataWithEformat.trc", 44, "RFAsuperior.x", "m", 119.88012, 5, -0.273, -0.2730)]
    [InlineData("opensim-formats/dataWithBlanksForMissingMarkers.trc", 122, "LTH3.x", "mm", 250, 464, Unstated, 2949.7275)]
    [InlineData("opensim-formats/gait10dof18musc_walk_CRLF_line_ending.trc", 125, "R.ASIS.x", "mm", 60, 10, 617.24762, 626.9316)]
    [InlineData("opensim-formats/arm26_InverseKinematics.mot", 12, "r_elbow_flex", "deg", 120, 121, 0.89932091, Unstated)]
    [InlineData("opensim-formats/std_arm26_InverseDynamics.sto", 3, "r_elbow_flex_moment", null, 120, 121, 0.0248574, Unstated)]
    [InlineData("opensim-formats/imuOrientations.sto", 33, "torso_imu.x", null, 100, 2, 0.781296, Unstated)]
    [InlineData("bids-motion-example/sub-01/motion/sub-01_task-pullstand_tracksys-mocap_motion.tsv",
        6, "Mocap_head_anteriorposterior", "mm", 256, 256, Unstated, 125.0258)]
    public void Channel_MatchesItsReference(
        string path, int channels, string name, string? unit, double rateHz, int samples, double first, double mean)
    {
        var content = Read(path);
        var channel = content.Channels.First(channel => channel.Name == name);

        Assert.True(channels < 0 || channels == content.Channels.Count, $"{content.Channels.Count} channels");
        Assert.Equal((unit, samples, null), (channel.Unit, channel.Values.Length, channel.Fault));
        Near(rateHz, channel.Timing.RateHz ?? 0);
        Near(first, channel.Values[0]);
        Near(mean, channel.Values.Where(double.IsFinite).Average());
    }

    [Theory]
    [InlineData("ADemo1_rewrite_c3d_pc_float", 512, 1, 24, 200, 16, 400, 85, -133.680, 0.289, 453.441, "R.Quads", 24.5451)]
    [InlineData("ADemo1_rewrite_c3d_pc_integer", 512, 1, 24, 200, 16, 400, 85, -133.680, 0.289, 453.441, "R.Quads", 24.5451)]
    [InlineData("type-2a", 360, 1, 25, 60, 20, 960, 6270, 532.866, 272.902, 542.140, "RTRE", 0.122593)]
    [InlineData("Analysis", 101, 1, 24, 100, 16, 100, 0, 0.012, 42.072, -0.965, "Rectus Femoris Gauche", 0)]
    [InlineData("Res16bits", 100, 1, 44, 100, 81, 1000, 5, 148.163, -213.608, 775.376, "RREC", 0.072902)]
    [InlineData("MACsample", 180, 1, 33, 60, 16, 1020, 3565, 654.606, 257.636, 639.691, null, 0)]
    [InlineData("Qualisys", 340, 705, 55, 200, 69, 2000, 0, 976.268, 208.428, 724.100, "EMG 1", 9.63552e-05)]
    [InlineData("Optotrak", 29, 1, 54, 30, 0, 0, 59, 474.610, 190.789, -389.409, null, 0)]
    public void C3d_MatchesEzc3d(
        string file, int frames, int first, int points, double pointHz, int analogs, double analogHz, int invalid, double x, double y,
        double z, string? muscle, double rms)
    {
        var channels = Read($"c3d-variants/{file}.c3d").Channels;
        IEnumerable<double> Axis(int axis) => Enumerable.Range(0, points).SelectMany(point => channels[(3 * point) + axis].Values);

        Assert.Equal((3 * points) + analogs, channels.Count);
        Assert.Equal(
            (frames, pointHz, (first - 1) / pointHz), (channels[0].Values.Length, channels[0].Timing.RateHz, channels[0].Timing.StartS));
        Assert.All(channels.Skip(3 * points), channel => Assert.Equal(analogHz, channel.Timing.RateHz));
        Assert.Equal(invalid, Axis(0).Count(double.IsNaN));
        Assert.All(new[] { x, y, z }.Index(), axis => Assert.Equal(axis.Item, Axis(axis.Index).Where(double.IsFinite).Average(), 6e-4));
        Near(muscle is null ? Unstated : rms,
            Math.Sqrt(channels.First(one => one.Name == (muscle ?? one.Name)).Values.Average(v => v * v)));
    }

    [Theory]
    [InlineData("shoulder/chest.csv", 4729, 60, "Acc", 9.5630, 0.3499, -1.1889, "Acc Gyr Mag")]
    [InlineData("shoulder/upperarm.csv", 4729, 60, "Acc", 5.3626, 6.0055, 0.9527, "Acc Gyr Mag")]
    [InlineData("variants/Pelvis_20210820_202113_836.csv", 382, 60, "FreeAcc", 0.0179, 0.0380, -0.0315, "Orientation")]
    [InlineData("variants/bei_D4CA6EF17860_20210830_170505.csv", 1953, 120, "Acc", 0.0514, 0.0077, -9.6365, "Acc Gyr Orientation")]
    public void MovellaDot_MatchesPandas(string path, int rows, double rateHz, string vector, double x, double y, double z, string kinds)
    {
        var content = Read($"movella-dot-csv/{path}");

        Assert.Equal((rows, rateHz), (content.Channels[0].Values.Length, content.Channels[0].Timing.RateHz));
        Assert.All("XYZ".Zip([x, y, z]), axis => Assert.Equal(axis.Second, content.Values($"{vector}_{axis.First}").Average(), 6e-5));
        Assert.Equal(kinds, string.Join(' ', content.Signals.Select(signal => signal.Kind)));
        Assert.All(content.Signals.Where(signal => signal.Kind == SignalKind.Gyr), gyr => Assert.Equal("deg/s", gyr.Channels[0].Unit));
    }

    [Theory]
    [InlineData("Quat_")]
    [InlineData("Quat_|Mat")]
    public void Xsens_OrientationFromMatrixOrAngles_EqualsTheDevicesQuaternion(string hidden)
    {
        using var folder = new ScratchFolder();
        var path = SharedData.PathOf("data/xsens-mt-manager-txt/MT2022_ACC_GYRO_ROT_ALL_TAB_NAN_00B42D4B.txt");
        var renamed = folder.Write("a.txt", System.Text.RegularExpressions.Regex.Replace(File.ReadAllText(path), hidden, "Other"));
        double[] First(string file) => [.. RecordingFile.Read(file).Signals[^1].Channels.Select(channel => channel.Values[0])];

        Assert.Equal(1, Math.Abs(First(path).Zip(First(renamed), (one, other) => one * other).Sum()), 1e-5);
    }

    [Fact]
    public void Xdf_ClockThatResets_RunsOnInOneOrder()
    {
        var content = Read("format-xdf/clock_resets.xdf");
        var timesS = content.Channels[0].Timing.TimesS;

        Assert.Equal(175, content.Events.Count);
        Assert.All(timesS.Zip(timesS.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, 0, 600));
        Assert.All(content.Events, marker => Assert.InRange(marker.OnsetS, -5, timesS[^1] + 5));
    }

    [Fact]
    public void Xdf_Offset_MovesOnlyItsOwnStream() => Assert.Equal(0.1, Read("format-xdf/minimal.xdf").Events[0].OnsetS, 1e-9);

    [Fact]
    public void Edf_Annotations_AreCountedAsMneDoes() => Assert.Equal(5, Read("format-edf-bdf/mne/test.edf").Events.Count);

    [Fact]
    public void Matlab_NestedStructs_TakeTheirTimeFromAbove()
    {
        var channel = Read("qmt-full-body-imu/full_body_example_data.mat").Channels.Single(one => one.Name == "forearm_right.acc[1]");

        Assert.Equal(9.955, channel.Values[..300].Average(), 6e-4);
        Assert.Equal((100, 40), (Math.Round(channel.Timing.RateHz.Value, 3), Math.Round(channel.Timing.StartS, 6)));
    }

    [Fact]
    public void Tdms_IsRefusedByName() =>
        Assert.Contains("TDMS", Assert.Throws<BadInputException>(() => Read("format-labview/tdms/raw1.tdms")).Message);

    private static FileContent Read(string path) => RecordingFile.Read(SharedData.PathOf($"data/{path}"));

    /// <summary>To the six digits of the references.</summary>
    private static void Near(double expected, double actual) =>
        Assert.True(
            double.IsNaN(expected) || Math.Abs(expected - actual) <= (1e-5 * Math.Abs(expected)) + 1e-10, $"{actual} for {expected}");
}
