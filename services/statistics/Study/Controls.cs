using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Statistics.Comparisons;

namespace Biomech.Statistics.Study;

/// <summary>
/// Healthy controls have no affected arm, and often no visits. Where a comparison sets patients against them, they stand beside each
/// of the patients' arms and visits.
/// </summary>
internal static class Controls
{
    /// <summary>Whether the comparison tests a category, such as the cohort, in which controls and patients share no level.</summary>
    public static bool AreComparedIn(Comparison comparison, IEnumerable<OutcomeObservation> rows)
    {
        if (comparison.Test is TestKind.ZScores or TestKind.Trial or TestKind.Responders)
        {
            return comparison.Test == TestKind.ZScores;
        }

        var places = rows.Select(row => row.Place).Distinct().ToLookup(place => place.IsOfControl);
        HashSet<string> LevelsOf(string column, bool ofControls) =>
            [.. places[ofControls].Select(place => place.Columns.GetValueOrDefault(column, "")).Where(level => level != "")];
        bool TellsApart(string column)
        {
            var ofControls = LevelsOf(column, ofControls: true);
            var ofPatients = LevelsOf(column, ofControls: false);
            var isQuantity = ofControls.Count + ofPatients.Count > 2 && ofPatients.All(level => double.IsFinite(Observation.Parse(level)));
            return ofControls.Count > 0 && ofPatients.Count > 0 && !ofControls.Overlaps(ofPatients) && !isQuantity;
        }

        return comparison.TestedColumns().Except(["participant", "recording"]).Any(TellsApart);
    }

    public static IEnumerable<NamedText> Doubts(IReadOnlyList<Reading> readings)
    {
        if (readings.Any(reading => reading.Rows.Any(row => row["arm"] != reading["arm"])))
        {
            yield return new NamedText(
                TestWarnings.ArmsPooled,
                "Each patient's two arms are averaged, which hides about half of a deficit; without 'arm' in 'pool', each is tested.");
        }
    }

    /// <summary>The rows, with each control's repeated for every level of the columns that only the patients have.</summary>
    /// <param name="columns">Those for which the test is repeated or filtered.</param>
    public static List<OutcomeObservation> BesideEachLevel(IEnumerable<OutcomeObservation> rows, IReadOnlyList<string> columns)
    {
        var all = new List<OutcomeObservation>();
        foreach (var measure in rows.GroupBy(row => row.OutcomeKey.Measure))
        {
            var byKind = measure.ToLookup(row => row.Place.IsOfControl);
            string[] lacking = [.. columns.Where(column => byKind[true].All(row => row[column] == ""))];
            var patients = byKind[false].DistinctBy(row => row.Key(lacking)).ToList();
            if (patients.Count == 0 || lacking.Length == 0)
            {
                all.AddRange(measure);
                continue;
            }

            all.AddRange(byKind[false]);
            foreach (var patient in patients)
            {
                var levels = lacking.ToDictionary(column => column, column => patient[column], StringComparer.OrdinalIgnoreCase);
                all.AddRange(byKind[true].Select(row => row.StandingIn(levels)));
            }
        }

        return all;
    }
}
