using System.Globalization;
using System.Text.RegularExpressions;

namespace Biomech.Statistics.Methods;

/// <summary>Scores the Fugl-Meyer upper extremity scale, the FIM and the Edinburgh inventory from a participant's facts.</summary>
internal sealed partial class ClinicalScales
{
    private static readonly int[] RightDecileStarts = [48, 60, 68, 74, 80, 84, 88, 92, 95, 100];
    private static readonly int[] LeftDecileStarts = [-28, -42, -54, -66, -76, -83, -87, -90, -92];

    private readonly IReadOnlyDictionary<string, string> _facts;

    /// <param name="facts">By name in snake_case. A score that is given is kept.</param>
    public ClinicalScales(IReadOnlyDictionary<string, string> facts)
    {
        _facts = facts;
        FuglMeyer();
        Fim();
        Edinburgh();
    }

    /// <summary>The scores that were not among the facts.</summary>
    public OrderedDictionary<string, string> Scores { get; } = [];

    /// <summary>Why a scale has no score, or where a total contradicts its items.</summary>
    public List<string> Problems { get; } = [];

    [GeneratedRegex(@"^(fma_ue|fim|edinburgh_left|edinburgh_right)_\d+$")]
    public static partial Regex ItemName { get; }

    private void FuglMeyer()
    {
        if (Items("fma_ue", 33, 0, 2) is { } items)
        {
            Set("fma_ue", items.Sum());
            Set("fma_arm", items[..18].Sum());
            Set("fma_wrist", items[18..23].Sum());
            Set("fma_hand", items[23..30].Sum());
            Set("fma_coordination", items[30..].Sum());
        }

        if (Number("fma_ue", 0, 66) is { } total)
        {
            Set("fma_ue_normalised", total / 66);
            Set("severity", total <= 20 ? "severe" : total <= 50 ? "moderate" : "mild");
        }
    }

    private void Fim()
    {
        if (Items("fim", 18, 1, 7) is { } items)
        {
            Set("fim_motor", items[..13].Sum());
            Set("fim_cognitive", items[13..].Sum());
            Set("fim_total", items.Sum());
        }

        if (Number("fim_motor", 13, 91) is { } motor)
        {
            Set("fim_motor_normalised", motor / 91);
        }
    }

    private void Edinburgh()
    {
        double? Ticks(string name) => Items(name, 10, 0, 2)?.Sum() ?? Number(name, 0, 20);
        if ((Ticks("edinburgh_left"), Ticks("edinburgh_right")) is ({ } left, { } right) && left + right > 0)
        {
            Set("laterality_index", 100 * (right - left) / (right + left));
        }

        if (Number("laterality_index", -100, 100) is { } index)
        {
            Set("handedness", index < -28 ? "left" : index >= 48 ? "right" : "mixed");
            Set("handedness_decile", index == -100 ? "L10"
                : index < -28 ? $"L{LeftDecileStarts.Count(start => index < start)}"
                : index >= 48 ? $"R{RightDecileStarts.Count(start => index >= start)}"
                : "middle");
        }
    }

    /// <summary>Null unless every item is there, since a total of some items is not a score.</summary>
    private double[]? Items(string scale, int count, int lowest, int highest)
    {
        var names = Enumerable.Range(1, count).Select(item => $"{scale}_{item}").ToList();
        var items = names.Select(name => Number(name, lowest, highest)).OfType<double>().ToArray();
        if (items.Length < count && names.Exists(_facts.ContainsKey))
        {
            Problems.Add($"only {items.Length} of {scale}_1 to {scale}_{count} are usable, so they are not added up");
        }

        return items.Length == count ? items : null;
    }

    private double? Number(string name, int lowest, int highest)
    {
        if ((_facts.GetValueOrDefault(name) ?? Scores.GetValueOrDefault(name)) is not { } text)
        {
            return null;
        }

        if (double.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= lowest && number <= highest)
        {
            return number;
        }

        Problems.Add($"{name} is '{text}', not a number from {lowest} to {highest}");
        return null;
    }

    private void Set(string name, double score)
    {
        if (_facts.TryGetValue(name, out var given) && double.TryParse(given, CultureInfo.InvariantCulture, out var number)
            && Math.Abs(number - score) > 0.5)
        {
            Problems.Add($"{name} is given as {given}, which is kept, but works out as {score:G4}");
        }

        Set(name, score.ToString(CultureInfo.InvariantCulture));
    }

    private void Set(string name, string score)
    {
        if (!_facts.ContainsKey(name))
        {
            Scores[name] = score;
        }
    }
}
