using Biomech.Contracts.V1;

namespace Biomech.Statistics.Methods;

internal static class Multiplicity
{
    /// <summary>Sets Holm's (1979) and Benjamini and Hochberg's (1995) adjusted p. Tests without a p do not count.</summary>
    public static void Adjust(IEnumerable<TestResult> family)
    {
        var rising = family.Where(test => test.P is not null).OrderBy(test => test.P).ToList();
        var holm = 0.0;
        foreach (var (place, test) in rising.Index())
        {
            holm = Math.Max(holm, Math.Min(1, (rising.Count - place) * test.P.GetValueOrDefault()));
            test.PHolm = holm;
        }

        var bh = 1.0;
        foreach (var (place, test) in rising.Index().Reverse())
        {
            bh = Math.Min(bh, test.P.GetValueOrDefault() * rising.Count / (place + 1));
            test.PBh = bh;
        }
    }
}
