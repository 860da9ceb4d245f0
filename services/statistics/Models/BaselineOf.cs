namespace Biomech.Statistics.Models;

/// <summary>The name <c>baseline(x)</c>, which in a test of change stands for x at the level that the change is from.</summary>
internal static class BaselineOf
{
    public const string Function = "baseline";

    private const string Opening = $"{Function}(";

    public static string Name(string column) => $"{Opening}{column})";

    public static bool Is(string name) => name.StartsWith(Opening, StringComparison.Ordinal) && name.EndsWith(')');

    /// <summary>The column inside the brackets. Any other name is its own column.</summary>
    public static string Column(string name) => Is(name) ? name[Opening.Length..^1].Trim() : name;
}
