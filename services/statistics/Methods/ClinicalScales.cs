using System.Globalization;
using System.Text.RegularExpressions;
using Biomech.Formats.Text;

namespace Biomech.Statistics.Methods;

/// <summary>Scores the Fugl-Meyer upper extremity scale, the FIM and the Edinburgh inventory from a participant's facts.</summary>
internal sealed partial class ClinicalScales
{
    private const int HighestFuglMeyer = 66;
    private const int HighestFimMotor = 91;

    // The groups of severity, by the Fugl-Meyer score.
    private const int HighestSevere = 20;
    private const int HighestModerate = 50;

    // These and the deciles are the Edinburgh inventory's (Oldfield 1971).
    private const int LeftHandedBelow = -28;
    private const int RightHandedFrom = 48;

    // A given score may have been rounded to a whole number.
    private const double RoundingPoints = 0.5;

    private static readonly int[] RightDecileStarts = [48, 60, 68, 74, 80, 84, 88, 92, 95, 100];
    private static readonly int[] LeftDecileStarts = [-28, -42, -54, -66, -76, -83, -87, -90, -92];

    private readonly IReadOnlyDictionary<string, string> _facts;
    private readonly List<string> _problems = [];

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

    /// <summary>Why a scale has no score, or where a total contradicts its parts.</summary>
    public IReadOnlyList<string> Problems => [.. _problems.Distinct()];

    [GeneratedRegex(@"^(fma_ue|fim|edinburgh_left|edinburgh_right)_\d+$")]
    public static partial Regex ItemName { get; }

    private void FuglMeyer()
    {
        AddUp("fma_ue", new ItemScale("fma_ue", 0, 2), [("fma_arm", 18), ("fma_wrist", 5), ("fma_hand", 7), ("fma_coordination", 3)]);
        if (Number("fma_ue", 0, HighestFuglMeyer) is { } total)
        {
            Set("fma_ue_normalised", total / HighestFuglMeyer);
            Set("severity", total switch { <= HighestSevere => "severe", <= HighestModerate => "moderate", _ => "mild" });
        }
    }

    private void Fim()
    {
        AddUp("fim_total", new ItemScale("fim", 1, 7), [("fim_motor", 13), ("fim_cognitive", 5)]);
        if (Number("fim_motor", 13, HighestFimMotor) is { } motor)
        {
            Set("fim_motor_normalised", motor / HighestFimMotor);
        }
    }

    private void Edinburgh()
    {
        double? Ticks(string name) => SumOfItems(new ItemScale(name, 0, 2), first: 1, count: 10) ?? Number(name, 0, 20);
        if ((Ticks("edinburgh_left"), Ticks("edinburgh_right")) is ({ } left, { } right) && left + right > 0)
        {
            Set("laterality_index", 100 * (right - left) / (right + left));
        }

        if (Number("laterality_index", -100, 100) is { } index)
        {
            var (handedness, decile) = index switch
            {
                -100 => ("left", "L10"),
                < LeftHandedBelow => ("left", $"L{LeftDecileStarts.Count(start => index < start)}"),
                >= RightHandedFrom => ("right", $"R{RightDecileStarts.Count(start => index >= start)}"),
                _ => ("mixed", "middle"),
            };
            Set("handedness", handedness);
            Set("handedness_decile", decile);
        }
    }

    /// <summary>Each subscale from its items or as it is given, and the total once all of them are known.</summary>
    private void AddUp(string totalName, ItemScale scale, (string Name, int Items)[] subscales)
    {
        var first = 1;
        double? total = 0;
        foreach (var (name, count) in subscales)
        {
            var sum = SumOfItems(scale, first, count);
            if (sum is not null)
            {
                Set(name, sum.Value);
            }

            total += sum ?? Number(name, count * scale.Lowest, count * scale.Highest);
            first += count;
        }

        if (total is not null)
        {
            Set(totalName, total.Value);
        }
    }

    /// <summary>Null unless every item is there, since a sum of some items is not a score.</summary>
    private double? SumOfItems(ItemScale scale, int first, int count)
    {
        var names = Enumerable.Range(first, count).Select(item => $"{scale.Prefix}_{item}").ToList();
        var items = names.Select(name => Number(name, scale.Lowest, scale.Highest)).OfType<double>().ToList();
        if (items.Count < count && names.Exists(_facts.ContainsKey))
        {
            _problems.Add($"only {items.Count} of {names[0]} to {names[^1]} are usable, so they are not added up");
        }

        return items.Count == count ? items.Sum() : null;
    }

    private double? Number(string name, int lowest, int highest)
    {
        if ((_facts.GetValueOrDefault(name) ?? Scores.GetValueOrDefault(name)) is not { } text)
        {
            return null;
        }

        if (Dialect.NumberIn(text) is { } number && number >= lowest && number <= highest)
        {
            return number;
        }

        _problems.Add($"{name} is '{text}', not a number from {lowest} to {highest}");
        return null;
    }

    private void Set(string name, double score)
    {
        if (_facts.TryGetValue(name, out var given) && Dialect.NumberIn(given) is { } number && Math.Abs(number - score) > RoundingPoints)
        {
            _problems.Add($"{name} is given as {given}, which is kept, but works out as {score:G4}");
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

    /// <summary>Items named <c>prefix_1</c> and so on, and the scores that each can have.</summary>
    private sealed record ItemScale(string Prefix, int Lowest, int Highest);
}
