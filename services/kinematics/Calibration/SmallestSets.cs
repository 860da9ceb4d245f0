namespace Biomech.Kinematics.Calibration;

/// <summary>A pair of calibration items, and for how many participants it was among a segment's best.</summary>
internal sealed record CommonPair(string FirstItem, string SecondItem, int Participants);

/// <param name="Participants">Summed over the pairs that it holds.</param>
internal sealed record ItemSet(IReadOnlyList<string> Items, int Participants);

internal static class SmallestSets
{
    /// <summary>
    /// Every smallest set of items that holds one candidate pair of each segment, the one that served most participants first.
    /// </summary>
    public static List<ItemSet> Find(IEnumerable<IReadOnlyList<CommonPair>> candidatesBySegment)
    {
        List<CommonPair[]> choices = [[]];
        foreach (var candidates in candidatesBySegment)
        {
            choices = [.. from chosen in choices from pair in candidates select chosen.Append(pair).ToArray()];
        }

        var sets = choices.ConvertAll(SetOf);
        var fewest = sets.Min(set => set.Items.Count);
        return sets.Where(set => set.Items.Count == fewest)
            .OrderByDescending(set => set.Participants)
            .DistinctBy(set => string.Join(' ', set.Items))
            .ToList();
    }

    private static ItemSet SetOf(CommonPair[] pairs)
    {
        var items = pairs.SelectMany(pair => new[] { pair.FirstItem, pair.SecondItem }).Distinct();
        return new ItemSet([.. PairChoice.InOrder(items)], pairs.Sum(pair => pair.Participants));
    }
}
