using Biomech.Contracts.V1;

namespace Biomech.Statistics.Methods;

internal static class Multiplicity
{
    /// <summary>Sets Holm's (1979) and Benjamini and Hochberg's (1995) adjusted p. Tests without a p do not count.</summary>
    public static void Adjust(IEnumerable<TestResult> family)
    {
        var rising = family.Where(test => test.P is not null).OrderBy(test => test.P).ToList();
        var (count, holm, bh) = (rising.Count, 0.0, 1.0);
        for (var place = 0; place < count; place++)
        {
            var (low, high) = (rising[place], rising[count - 1 - place]);
            low.PHolm = holm = Math.Max(holm, Math.Min(1, (count - place) * low.P.GetValueOrDefault()));
            high.PBh = bh = Math.Min(bh, high.P.GetValueOrDefault() * count / (count - place));
        }
    }
}
