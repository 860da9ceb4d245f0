using Biomech.Contracts.V1;
using Biomech.Statistics.Methods;
using MathNet.Numerics.Statistics;

namespace Biomech.Statistics.Study;

/// <summary>Finds a site whose values or data quality stand apart from the other sites'. Participants are the units throughout.</summary>
internal static class SiteScreening
{
    // These limits are our own. They ask for a gap so wide that a fault is likelier than a difference between patients.
    private const int FewestParticipants = 3;
    private const double SmallestEffect = 1.5;
    private const double ScaleError = 10;
    private const double SmallestShareGap = 0.25;

    private const int MostNamedMeasures = 6;

    /// <summary>Marks the odd site of each measure that has one.</summary>
    public static List<SiteSummary> Screen(
        StudyData data, IReadOnlyList<MeasureSummary> measures, StepInput input, IEnumerable<string> doubtfulRecordings)
    {
        var alpha = input.StudySettings?.Statistics?.Alpha ?? new StatisticsSettings().Alpha;
        MarkOddSites(measures, alpha);

        var doubtful = doubtfulRecordings.ToHashSet();
        var values = data.Values.ToLookup(row => (row.Place.Group.Site, row.Place.Group.Participant), row => row.Flags.Count > 0);
        var recordings = input.Recordings.ToLookup(
            item => (item.Recording.Participant.Site, item.Recording.Participant.Id), item => item.Recording.Id);
        var people = data.People.Select(person => (person.Participant.Site, person.Participant.Id)).Select(person => new SiteSummary
        {
            Site = person.Site,
            Recordings = recordings[person].Count(),
            DoubtfulRecordings = recordings[person].Count(doubtful.Contains),
            Values = values[person].Count(),
            FlaggedValues = values[person].Count(isFlagged => isFlagged),
        }).ToLookup(person => person.Site);

        IEnumerable<string> Worse(string site, string what, Func<SiteSummary, double> share)
        {
            double[] Shares(bool here) =>
                [.. people.Where(other => other.Key == site == here).SelectMany(other => other).Select(share).Where(double.IsFinite)];
            var own = Shares(here: true);
            var others = Shares(here: false);
            var isWideGap = Math.Min(own.Length, others.Length) >= FewestParticipants && own.Mean() - others.Mean() >= SmallestShareGap;

            // Only a worse site is of interest, so the test is one-sided.
            if (isWideGap && RankSum.Test(own, others, PMethod.Auto).P / 2 < alpha / people.Count)
            {
                yield return $"{100 * own.Mean():0}% of its {what}, against {100 * others.Mean():0}% elsewhere.";
            }
        }

        return
        [
            .. people.OrderBy(site => site.Key, StringComparer.Ordinal).Select(site => new SiteSummary
            {
                Site = site.Key,
                Participants = site.Count(),
                Recordings = site.Sum(person => person.Recordings),
                DoubtfulRecordings = site.Sum(person => person.DoubtfulRecordings),
                Values = site.Sum(person => person.Values),
                FlaggedValues = site.Sum(person => person.FlaggedValues),
                Findings =
                {
                    OfValues([.. measures.Where(measure => measure.OddSite == site.Key)]),
                    Worse(site.Key, "recordings are doubtful or failed", person => (double)person.DoubtfulRecordings / person.Recordings),
                    Worse(site.Key, "values are flagged", person => (double)person.FlaggedValues / person.Values),
                },
            }),
        ];
    }

    private static void MarkOddSites(IReadOnlyList<MeasureSummary> measures, double alpha)
    {
        var contrasts = measures.SelectMany(Contrasts).ToList();

        // A wrong unit shows throughout a measure. In one cell alone, a tenfold gap is what skewed values do by chance.
        var rescaled = contrasts.GroupBy(contrast => (contrast.Site, contrast.Measure.Measure, contrast.Measure.Unit))
            .Where(cells => 2 * cells.Count(cell => cell.IsRescaled) > cells.Count())
            .SelectMany(cells => cells.Where(cell => cell.IsRescaled));
        var odd = rescaled.Concat(contrasts.Where(contrast => contrast.P < alpha / contrasts.Count).OrderBy(contrast => contrast.P));
        foreach (var contrast in odd.Where(contrast => contrast.Measure.OddSite == ""))
        {
            contrast.Measure.OddSite = contrast.Site;
        }
    }

    /// <summary>Each site against the rest. Of two sites neither is the odd one, so the smaller is named, or else the later.</summary>
    private static IEnumerable<Contrast> Contrasts(MeasureSummary measure) =>
        from site in measure.Sites.Count == 2 ? measure.Sites.Reverse().OrderBy(site => site.N).Take(1) : measure.Sites
        let own = site.Values.ToArray()
        let others = measure.Sites.Where(other => other.Name != site.Name).SelectMany(other => other.Values).ToArray()
        where Math.Min(own.Length, others.Length) >= FewestParticipants && !Descriptives.IsConstant(own) && !Descriptives.IsConstant(others)
        select new Contrast(measure, site.Name, Dwarfs(own, others) || Dwarfs(others, own), Surprise(own, others));

    private static bool Dwarfs(double[] large, double[] small) => small.Min() > 0 && large.Min() > ScaleError * small.Max();

    /// <summary>The more cautious of two t-tests' p values, or 1 for a difference too small to matter.</summary>
    private static double Surprise(double[] own, double[] others)
    {
        var pooled = MeanDifference.Student(own, others);
        var effect = Math.Abs(pooled.T) * Math.Sqrt((1.0 / own.Length) + (1.0 / others.Length));
        return effect < SmallestEffect ? 1 : Math.Max(pooled.P, MeanDifference.Welch(own, others).P);
    }

    private static IEnumerable<string> OfValues(List<MeasureSummary> odd)
    {
        if (odd is not [var first, ..])
        {
            return [];
        }

        var own = first.Sites.First(site => site.Name == first.OddSite).Median;
        var others = first.Sites.Where(site => site.Name != first.OddSite).SelectMany(site => site.Values).Median();
        var names = string.Join(", ", odd.Select(measure => measure.Measure).Distinct().Take(MostNamedMeasures));
        var medians = $"{own:G3}, against {others:G3} {first.Unit}".TrimEnd();
        return [$"Its values differ in {names}: for example {first.Measure} of {first.Target} has a median of {medians} elsewhere."];
    }

    private sealed record Contrast(MeasureSummary Measure, string Site, bool IsRescaled, double P);
}
