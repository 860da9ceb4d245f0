using Biomech.Contracts.V1;

namespace Biomech.Formats;

/// <summary>A unit that the analyses work in, and the factor that takes a file's values to it.</summary>
internal readonly record struct Conversion(string Unit, double Scale);

internal static class Units
{
    private const double StandardGravity = 9.80665;

    private static readonly Dictionary<string, string> Synonyms = Flatten(new()
    {
        ["m/s2"] = ["m/s/s", "m/(s2", "ms-2", "m/sec2", "m.s-2", "m*s-2", "m·s-2"],
        ["deg/s"] = ["dps", "d/s", "degs-1", "deg/sec", "degree/s", "degrees/s", "degrees/second"],
        ["rad/s"] = ["rads-1", "rad/sec", "radians/s"],
        ["deg"] = ["degree", "degrees"],
        ["rad"] = ["radian", "radians"],
        ["V"] = ["volt", "volts"],
        ["mV"] = ["millivolt", "millivolts", "mvolt"],
        ["uV"] = ["microvolt", "microvolts", "uvolt", "uvolts"],
        ["N"] = ["newton", "newtons"],
        ["m"] = ["meter", "meters", "metre", "metres"],
        ["cm"] = ["centimeter", "centimeters", "centimetre", "centimetres"],
        ["mm"] = ["millimeter", "millimeters", "millimetre", "millimetres"],
        ["counts"] = ["count", "adc", "lsb", "bits"],
        ["a.u."] = ["au", "a.u", "arbitrary", "normalised", "normalized", "local_flux"],
        ["s"] = ["sec", "secs", "second", "seconds"],
        ["ms"] = ["msec", "millis", "millisecond", "milliseconds"],
        ["us"] = ["usec", "micros", "microsecond", "microseconds"],
        ["ns"] = ["nanos", "nanosecond", "nanoseconds"],
    });

    private static readonly Dictionary<string, Conversion> Voltage = new()
    {
        ["V"] = new("mV", 1000),
        ["mV"] = new("mV", 1),
        ["uV"] = new("mV", 0.001),
        ["counts"] = new("counts", 1),
        ["a.u."] = new("counts", 1),
    };

    private static readonly Dictionary<SignalKind, Dictionary<string, Conversion>> ByKind = new()
    {
        [SignalKind.Acc] = To("m/s2", ("g", StandardGravity), ("mg", StandardGravity / 1000), ("mm/s2", 0.001)),
        [SignalKind.Gyr] = To("rad/s", ("deg/s", Math.PI / 180)),
        [SignalKind.Mag] = new(To("uT", ("nT", 0.001), ("mT", 1000), ("T", 1e6), ("gauss", 100), ("G", 100), ("mG", 0.1)))
        {
            ["a.u."] = new("a.u.", 1),
            ["counts"] = new("a.u.", 1),
        },
        [SignalKind.Marker] = To("m", ("cm", 0.01), ("mm", 0.001)),
        [SignalKind.Angle] = To("deg", ("rad", 180 / Math.PI)),
        [SignalKind.Emg] = Voltage,
        [SignalKind.EmgArray] = Voltage,
        [SignalKind.Force] = new(To("N", ("kN", 1000), ("kgf", StandardGravity), ("lbf", 4.4482216152605)).Concat(To("V", ("mV", 0.001))))
        {
            ["counts"] = new("counts", 1),
            ["a.u."] = new("counts", 1),
        },
    };

    private static readonly Dictionary<string, Conversion> Time = To("s", ("min", 60), ("ms", 1e-3), ("us", 1e-6), ("ns", 1e-9));

    /// <summary>Null when the unit is not one of this kind's, or is missing where the numbers mean nothing without it.</summary>
    public static Conversion? Convert(SignalKind kind, string? unit) => kind switch
    {
        SignalKind.Envelope => new Conversion(unit ?? "a.u.", 1),
        SignalKind.Mag => Find(ByKind[kind], unit ?? "a.u."),
        _ when ByKind.TryGetValue(kind, out var table) => Find(table, unit ?? ""),
        _ => new Conversion("", 1),
    };

    public static IEnumerable<string> Accepted(SignalKind kind) => ByKind[kind].Keys;

    public static double? SecondsPer(string unit) => Find(Time, unit)?.Scale;

    public static bool IsKnown(string unit) => ByKind.Values.Append(Time).Any(table => Find(table, unit) is not null);

    private static Conversion? Find(Dictionary<string, Conversion> table, string unit)
    {
        var plain = unit.Trim().Trim('[', ']', '(', ')').Replace(" ", "").Replace("^", "")
            .Replace('µ', 'u').Replace('μ', 'u').Replace('Μ', 'u')
            .Replace('²', '2').Replace('⁻', '-').Replace('¹', '1').Replace("°", "deg").Replace("º", "deg");
        plain = Synonyms.GetValueOrDefault(plain, plain);
        return table.Where(entry => entry.Key.Equals(plain, StringComparison.OrdinalIgnoreCase))
            .Select(entry => (Conversion?)entry.Value).FirstOrDefault();
    }

    private static Dictionary<string, Conversion> To(string unit, params (string Name, double Scale)[] others) =>
        others.Prepend((Name: unit, Scale: 1)).ToDictionary(other => other.Name, other => new Conversion(unit, other.Scale));

    private static Dictionary<string, string> Flatten(Dictionary<string, string[]> spellings) => spellings
        .SelectMany(entry => entry.Value.Select(spelling => KeyValuePair.Create(spelling, entry.Key)))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);
}
