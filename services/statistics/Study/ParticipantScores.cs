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
    public static IEnumerable<FactSummary> Summaries(IReadOnlyList<StudyPerson> people) =>
        from name in Names(people)
        let entries = people.Select(person => person.Facts.GetValueOrDefault(name)).OfType<string>().ToList()
        let numbers = entries.ConvertAll(Observation.Parse)
        let counts = entries.CountBy(entry => entry).OrderBy(count => count.Key, StringComparer.Ordinal).ToList()
        where numbers.TrueForAll(double.IsFinite) || counts.Count <= MostCountedLevels
        select numbers.TrueForAll(double.IsFinite)
            ? new FactSummary { Name = name, Numbers = Descriptives.Of(name, numbers, QuartileRule.R) }
            : new FactSummary
            {
                Name = name,
                Counts = { counts.Select(count => new NamedNumber { Name = count.Key, Value = count.Value }) },
            };

    /// <summary>The cohort says nothing where nobody has an affected side.</summary>
    private static List<string> Names(IReadOnlyList<StudyPerson> people) =>
    [
        .. people.SelectMany(person => person.Facts.Keys).Distinct()
            .Where(name => name != "cohort" || people.Any(person => person.Facts[name] != "healthy")),
    ];
}
