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

    /// <summary>Moves the key's recording and labels to its group.</summary>
    private OutcomeGroup GroupOf(OutcomeKey key, Participant? participant, string recordingId)
    {
        var recording = _recordings.GetValueOrDefault(key.Recording == "" ? recordingId : key.Recording);
        participant = recording?.Participant ?? participant;
        var labels = key.Labels.Count == 0
            ? ""
            : string.Join('\0', key.Labels.Select(label => $"{label.Key}\0{label.Value}").Order(StringComparer.Ordinal));
        var place = (Site: participant?.Site ?? "", Participant: participant?.Id ?? "", Recording: recording?.Id ?? "", labels);
        if (!_groups.TryGetValue(place, out var group))
        {
            Table.Groups.Add(_groups[place] = group = new OutcomeGroup
            {
                Site = place.Site,
                Participant = place.Participant,
                Recording = place.Recording,
                Side = SettingNames.Of(recording?.Side ?? Side.Unspecified),
                Arm = recording?.Arm ?? "",
                Labels = { recording?.Labels ?? [] },
            });
            group.Labels.MergeFrom(key.Labels);
        }

        key.Recording = "";
        key.Labels.Clear();
        return group;
    }
}
