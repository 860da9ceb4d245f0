namespace Biomech.SynergyAnalysis;

internal static class FlagText
{
    /// <summary>Flags in one cell of a table, as <c>outcomes.csv</c> has them.</summary>
    public static string Of(IEnumerable<string> flags) => string.Join(';', flags.Distinct().Order(StringComparer.Ordinal));
}
