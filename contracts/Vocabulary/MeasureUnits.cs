namespace Biomech.Contracts.Vocabulary;

/// <summary>Units as the result tables spell them.</summary>
public static class MeasureUnits
{
    public const string None = "";
    public const string Count = "count";
    public const string Percent = "%";
    public const string Seconds = "s";
    public const string Hertz = "Hz";
    public const string Metres = "m";
    public const string Degrees = "deg";

    /// <summary>Stands for a unit that only the recording knows, which <see cref="Measure.In"/> fills in.</summary>
    public const string OfSignal = "as the signal";
}
