using Biomech.Contracts.Design;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Formats.Studies;
using Biomech.Statistics.Comparisons;
using Biomech.Statistics.Methods;
using Google.Protobuf.Collections;

namespace Biomech.Statistics.Study;

/// <summary>A participant's facts, with the scores and groups that follow from them.</summary>
internal sealed class StudyPerson
{
    /// <summary>Columns that every study has, whether or not anyone has an entry in them.</summary>
    public static readonly string[] DerivedColumns = ["affected", "dominant", "cohort", "hemisphere", "dominant_affected"];

    private readonly MapField<string, string> _atFirstVisit;

    /// <param name="name">Unique in the study.</param>
    /// <param name="firstVisit">Its scores form the participant's groups, where they have no such score of their own.</param>
    public StudyPerson(Participant participant, string name, Visit? firstVisit = null)
    {
        _atFirstVisit = firstVisit?.Facts ?? [];
        Participant = participant;
        Name = name;
        var scales = new ClinicalScales(participant.Facts);
        Problems = [.. scales.Problems, .. ParticipantList.Doubts(participant)];
        var given = participant.Facts
            .Where(fact => !ClinicalScales.ItemName.IsMatch(fact.Key))
            .OrderBy(fact => fact.Key, StringComparer.Ordinal);
        var derived = DerivedColumns.Zip(DerivedEntries(participant), KeyValuePair.Create);
        foreach (var (column, entry) in given.Concat(scales.Scores).Concat(derived).Where(fact => fact.Value != ""))
        {
            Facts.TryAdd(column, entry);
        }

        if (_atFirstVisit.TryGetValue(StudyVisits.Severity, out var severity))
        {
            Facts.TryAdd(StudyVisits.Severity, severity);
        }
    }

    public Participant Participant { get; }

    public string Name { get; }

    public OrderedDictionary<string, string> Facts { get; } = new(StringComparer.OrdinalIgnoreCase);

    public IReadOnlyList<string> Problems { get; }

    public static bool IsSound(ScoreGroups groups) =>
        groups.Score != "" && groups.Names.Count == groups.UpTo.Count + 1 && groups.UpTo.SequenceEqual(groups.UpTo.Order());

    /// <summary>Empty without the score.</summary>
    public string GroupIn(ScoreGroups groups)
    {
        var score = Observation.Parse(Facts.GetValueOrDefault(groups.Score) ?? _atFirstVisit.GetValueOrDefault(groups.Score, ""));
        if (!IsSound(groups) || double.IsNaN(score))
        {
            return "";
        }

        return groups.Names[groups.UpTo.Count(limit => score > limit)];
    }

    /// <summary>In the order of <see cref="DerivedColumns"/>.</summary>
    private static string[] DerivedEntries(Participant participant)
    {
        var hemisphere = participant.Affected switch { Side.Left => "right", Side.Right => "left", _ => "" };
        var dominantAffected = "";
        if (participant.Affected != Side.Unspecified && participant.Dominant != Side.Unspecified)
        {
            dominantAffected = participant.Affected == participant.Dominant ? "yes" : "no";
        }

        return
        [
            SettingNames.Of(participant.Affected), SettingNames.Of(participant.Dominant), StudyDesign.CohortOf(participant),
            hemisphere, dominantAffected,
        ];
    }
}
