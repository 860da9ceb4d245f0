using Biomech.Contracts.Design;
using Biomech.Contracts.V1;
using Biomech.Statistics.Comparisons;
using Biomech.Statistics.Methods;

namespace Biomech.Statistics.Study;

/// <summary>The participants' facts and scores, one by one and summarised.</summary>
internal static class ParticipantScores
{
    private const int MostCountedLevels = 8;

    public static Table Table(IReadOnlyList<StudyPerson> people)
    {
        var names = Names(people);
        var table = new Table("participant_scores", ["participant", "site", .. names]);
        foreach (var person in people)
        {
            table.Add([person.Participant.Id, person.Participant.Site, .. names.Select(name => person.Facts.GetValueOrDefault(name))]);
        }

        return table;
    }

    /// <summary>Quartiles follow R's rule, as the papers' participant tables do. Text that differs for everyone is not counted.</summary>
    public static IEnumerable<FactSummary> Summaries(IReadOnlyList<StudyPerson> people)
    {
        foreach (var name in Names(people))
        {
            var entries = people.Select(person => person.Facts.GetValueOrDefault(name)).OfType<string>().ToList();
            var numbers = entries.ConvertAll(Observation.Parse);
            var counts = entries.CountBy(entry => entry).OrderBy(count => count.Key, StringComparer.Ordinal).ToList();
            if (numbers.TrueForAll(double.IsFinite))
            {
                yield return new FactSummary { Name = name, Numbers = Descriptives.Of(name, numbers, QuartileRule.R) };
            }
            else if (counts.Count <= MostCountedLevels)
            {
                var named = counts.Select(count => new NamedNumber { Name = count.Key, Value = count.Value });
                yield return new FactSummary { Name = name, Counts = { named } };
            }
        }
    }

    /// <summary>The cohort says nothing where nobody has an affected side.</summary>
    private static List<string> Names(IReadOnlyList<StudyPerson> people) =>
    [
        .. people.SelectMany(person => person.Facts.Keys).Distinct()
            .Where(name => name != "cohort" || people.Any(person => person.Facts[name] != CohortNames.Healthy)),
    ];
}
