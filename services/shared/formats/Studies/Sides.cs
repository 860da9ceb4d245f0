using Biomech.Contracts;
using Biomech.Contracts.V1;

namespace Biomech.Formats.Studies;

internal static class Sides
{
    public static Side Parse(string? text, string key, Func<string, BadInputException> error) => text?.ToLowerInvariant() switch
    {
        null or "" or "none" or "n/a" => Side.Unspecified,
        "left" or "l" => Side.Left,
        "right" or "r" => Side.Right,
        _ => throw error($"'{key}' must be left or right, not '{text}'."),
    };
}
