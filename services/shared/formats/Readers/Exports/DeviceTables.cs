using System.Text.RegularExpressions;
using Biomech.Contracts.V1;

namespace Biomech.Formats.Readers.Exports;

/// <summary>Devices that export a plain table, and are known by its columns however it was saved since.</summary>
internal static partial class DeviceTables
{
    // An Axivity sensor counts in steps of 1/256 g to 1/16384 g, and its export has six decimals.
    private const double AxivityStepsPerG = 16_384;
    private const double AxivityRounding = 0.01;
    private const double AxivityRateTolerance = 0.015;
    private const double MostTypicalG = 3;
    private const int RowsSampled = 100;

    /// <summary>The table with the device's format, units and signals, or unchanged if it is of no known device.</summary>
    public static FileContent Describe(FileContent table, string path)
    {
        var names = table.Channels.Select(channel => channel.Name).ToList();
        var fileName = Path.GetFileNameWithoutExtension(path);
        return names switch
        {
            _ when names.Exists(ShimmerStamp().IsMatch) => Shimmer(table),
            _ when names.Exists(ApdmReader.IsOwnColumn) => ApdmReader.Describe(table),
            _ when names.TrueForAll(XioColumn().IsMatch) && names.Count > 4 => WithSensors(table, "x-io"),
            _ when names.TrueForAll(MbientlabColumn().IsMatch) && names.Count > 4 => OfOneQuantity(table, "mbientlab", fileName),
            _ when names.TrueForAll(PhyphoxColumn().IsMatch) && names.Count > 3 => OfOneQuantity(table, "phyphox", fileName),
            [_, var second, ..] when Spelling.Same(second, "seconds_elapsed") => SensorLogger(table, fileName),
            _ when IsAxivity(table) => Axivity(table),
            _ => table,
        };
    }

    private static FileContent WithSensors(FileContent table, string format) =>
        table with { Format = format, Signals = InertialColumns.Find(table.Channels) };

    /// <summary>These apps give a measured and a derived acceleration the same columns, and tell them apart by the file's name.</summary>
    private static FileContent OfOneQuantity(FileContent table, string format, string fileName) =>
        InertialColumns.IsDerived(fileName) ? table with { Format = format } : WithSensors(table, format);

    private static FileContent Shimmer(FileContent table)
    {
        var sensors = InertialColumns.Find(table.Channels);
        var isOneSensor = sensors.DistinctBy(signal => signal.Name).Count() == 1;
        return table with
        {
            Format = "shimmer-consensys",
            Signals =
            [
                .. sensors.Select(signal => isOneSensor ? signal with { Name = null } : signal),
                .. KnownSignals.LabelledEmg(table.Channels.Where(channel => Spelling.Same(channel.Unit ?? "", "mV"))),
            ],
        };
    }

    /// <summary>Only a file's name says what its x, y and z are. The app's "Accelerometer" is without gravity, and so no signal.</summary>
    private static FileContent SensorLogger(FileContent table, string fileName)
    {
        var quantity = SensorLoggerQuantity().Match(fileName).Value.ToLowerInvariant();
        var unit = quantity switch
        {
            "gyroscope" => "rad/s",
            "magnetometer" => "uT",
            "totalacceleration" or "accelerometer" or "gravity" => "m/s2",
            _ => null,
        };
        FileChannel WithUnit(FileChannel channel) => channel.Name.ToLowerInvariant() switch
        {
            "x" or "y" or "z" => channel with { Unit = unit },
            "seconds_elapsed" => channel with { Unit = "s" },
            _ => channel,
        };
        var described = table with { Format = "sensor-logger", Channels = [.. table.Channels.Select(WithUnit)] };
        return quantity is "accelerometer" or "gravity" ? described : WithSensors(described, described.Format);
    }

    /// <summary>The file has no header, so its steps must show that the numbers are this sensor's and in g.</summary>
    private static bool IsAxivity(FileContent table)
    {
        if (table is not { Clock.IsTimeOfDay: true, Channels: [{ Name: "column[1]" } time, ..] and { Count: 4 or 7 } }
            || time.Values != time.Timing.Column)
        {
            return false;
        }

        var axes = table.Channels.Skip(1).Take(3).ToList();
        var valuesG = axes.SelectMany(axis => axis.Values.Take(RowsSampled)).ToList();
        return valuesG.TrueForAll(valueG => Math.Abs(Math.IEEERemainder(valueG * AxivityStepsPerG, 1)) < AxivityRounding)
            && !valuesG.TrueForAll(double.IsInteger)
            && InertialColumns.TypicalLength(axes) < MostTypicalG;
    }

    private static FileContent Axivity(FileContent table)
    {
        // The sensor's rates are 100 Hz doubled or halved. Its stamps stay, since they show how far its clock misses that.
        var stamped = table.Channels[0].Timing;
        var nominalHz = 100 * Math.Pow(2, Math.Round(Math.Log2((stamped.RateHz ?? 100) / 100)));
        var timing = Math.Abs((nominalHz / stamped.RateHz) - 1 ?? 1) < AxivityRateTolerance ? stamped with { RateHz = nominalHz } : stamped;
        List<FileChannel> Axes(int first, string unit) =>
            [.. table.Channels.Skip(first).Take(3).Select(axis => axis with { Unit = unit, Timing = timing })];
        KnownSignal[] signals = [new(SignalKind.Acc, null, Axes(1, "g")), new(SignalKind.Gyr, null, Axes(4, "deg/s"))];
        return table with
        {
            Format = "axivity-csv",
            Channels = [table.Channels[0] with { Timing = timing }, .. signals.SelectMany(signal => signal.Channels)],
            Signals = Array.FindAll(signals, signal => signal.Channels.Count > 0),
        };
    }

    [GeneratedRegex("_Timestamp(Sync)?(_[a-z]+)?_CAL$", RegexOptions.IgnoreCase)]
    private static partial Regex ShimmerStamp();

    [GeneratedRegex(
        @"^(Packet number|Time \(s\)|Timestamp \(us\)|Barometer \(hPa\)|(Gyroscope|Accelerometer|Magnetometer) [XYZ] \(.+\))$"
        + @"(?<!\((m/s\^2|rad/s)\))",
        RegexOptions.IgnoreCase)]
    private static partial Regex XioColumn();

    [GeneratedRegex(@"^(epoch? \(ms\)|time(stamp)? \(.*\)|elapsed \(s\)|[xyz]-axis \(.+\))$", RegexOptions.IgnoreCase)]
    private static partial Regex MbientlabColumn();

    [GeneratedRegex(
        @"^(Time \(s\)|Absolute.*|((Linear )?Acceleration |Gyroscope |Magnetic field )?[xyz] \((m/s\^2|rad/s|[µμΜu]T)\))$",
        RegexOptions.IgnoreCase)]
    private static partial Regex PhyphoxColumn();

    [GeneratedRegex("TotalAcceleration|Accelerometer(?!Uncal)|Gravity|Gyroscope(?!Uncal)|Magnetometer(?!Uncal)", RegexOptions.IgnoreCase)]
    private static partial Regex SensorLoggerQuantity();
}
