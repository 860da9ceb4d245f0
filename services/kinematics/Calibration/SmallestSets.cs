namespace Biomech.Kinematics.Calibration;

/// <summary>A pair of calibration items, and for how many participants it was among a segment's best.</summary>
internal sealed record CommonPair(string FirstItem, string SecondItem, int Participants);

internal static class SmallestSets
{
    /// <summary>
    /// Every smallest set of items that holds one candidate pair of each segment, the one that served most participants first.
    /// </summary>
    public static List<(IReadOnlyList<string> Items, int Participants)> Find(IEnumerable<IReadOnlyList<CommonPair>> candidatesBySegment)
    {
        IEnumerable<CommonPair[]> choices = [[]];
        foreach (var candidates in candidatesBySegment)
        {
            choices = [.. choices.SelectMany(chosen => candidates.Select(CommonPair[] (pair) => [.. chosen, pair]))];
        }

        var sets = choices.Select(chosen => (
            Items: (IReadOnlyList<string>)[.. PairChoice.InOrder(chosen.SelectMany(pair => new[] { pair.FirstItem, pair.SecondItem })
                .Distinct())],
            Participants: chosen.Sum(pair => pair.Participants))).ToList();
        var fewest = sets.Min(set => set.Items.Count);
        return [.. sets.Where(set => set.Items.Count == fewest).OrderByDescending(set => set.Participants)
            .DistinctBy(set => string.Join(' ', set.Items))];
    }
}
