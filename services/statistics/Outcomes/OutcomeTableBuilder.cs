using Biomech.Contracts.Design;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;

namespace Biomech.Statistics.Outcomes;

/// <summary>Places each step's outcomes and curves in the study's design.</summary>
internal sealed class OutcomeTableBuilder(IEnumerable<Recording> recordings)
{
    private readonly Dictionary<string, Recording> _recordings = recordings.ToDictionary(recording => recording.Id);
    private readonly Dictionary<(string Site, string Participant, string Recording, string Labels), OutcomeGroup> _groups = [];
    private readonly SharedKeys _keys = new();

    public OutcomeTable Table { get; } = new();

    /// <summary>Takes over the output's outcomes and curves.</summary>
    /// <param name="participant">Null for a step of study scope.</param>
    /// <param name="recordingId">Empty for a step of wider scope.</param>
    public void Add(StepOutput output, Participant? participant, string recordingId)
    {
        foreach (var outcome in output.Outcomes)
        {
            GroupOf(outcome.Key, participant, recordingId).Outcomes.Add(outcome);
            outcome.Key = _keys.Of(outcome.Key);
        }

        foreach (var curve in output.Curves)
        {
            GroupOf(curve.Key, participant, recordingId).Curves.Add(curve);
        }
    }

    private static string LabelsOf(OutcomeKey key)
    {
        // Most of a million outcomes have none.
        if (key.Labels.Count == 0)
        {
            return "";
        }

        return string.Join('\0', key.Labels.Select(label => $"{label.Key}\0{label.Value}").Order(StringComparer.Ordinal));
    }

    /// <summary>Moves the key's recording and labels to its group.</summary>
    private OutcomeGroup GroupOf(OutcomeKey key, Participant? participant, string recordingId)
    {
        var recording = _recordings.GetValueOrDefault(key.Recording == "" ? recordingId : key.Recording);
        participant = recording?.Participant ?? participant;
        var place = (Site: participant?.Site ?? "", Participant: participant?.Id ?? "", Recording: recording?.Id ?? "", LabelsOf(key));
        if (!_groups.TryGetValue(place, out var group))
        {
            group = new OutcomeGroup { Site = place.Site, Participant = place.Participant, Recording = place.Recording };
            if (recording is not null)
            {
                group.Side = SettingNames.Of(recording.Side);
                group.Arm = StudyDesign.ArmOf(recording);
                group.Labels.Add(recording.Labels);
            }

            group.Labels.MergeFrom(key.Labels);
            _groups.Add(place, group);
            Table.Groups.Add(group);
        }

        key.Recording = "";
        key.Labels.Clear();
        return group;
    }
}
