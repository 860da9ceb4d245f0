namespace Biomech.Contracts.Vocabulary;

/// <summary>Units as the result tables spell them.</summary>
public static class MeasureUnits
{
    public const string None = "";
    public const string Count = "count";
    public const string Percent = "%";
    public const string Seconds = "s";
    public const string Hours = "h";
    public const string Hertz = "Hz";
    public const string Metres = "m";
    public const string Degrees = "deg";
    public const string Points = "points";
    public const string Newtons = "N";
    public const string MetresPerSecond = "m/s";
    public const string DegreesPerSecond = "deg/s";
    public const string PerRepetition = "1/repetition";
    public const string HertzPerRepetition = "Hz/repetition";
    public const string HertzPerSecond = "Hz/s";
    public const string PercentPerSecond = "%/s";

    /// <summary>ActiGraph's measure of how hard a sensor moves, for each second.</summary>
    public const string ActivityCounts = "counts";

    /// <summary>Of a maximal voluntary contraction.</summary>
    public const string PercentOfMvc = "%MVC";

    /// <summary>Of an envelope that was scaled by its own recording.</summary>
    public const string OfPeak = "of peak";
    public const string OfRange = "of range";

    /// <summary>Per percent of the movement's duration.</summary>
    public const string DegreesPerPercent = "deg/%";
    public const string DegreesPerPercentSquared = "deg/%2";

    /// <summary>Stands for a unit that only the recording knows, which <see cref="Measure.In"/> fills in.</summary>
    public const string OfSignal = "as the signal";
    public const string OfSignalSquared = "as the signal, squared";
    public const string OfSignalTimesSeconds = "as the signal, times s";
}
