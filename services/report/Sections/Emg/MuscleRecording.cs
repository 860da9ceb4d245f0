using Biomech.Contracts.Design;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;

namespace Biomech.Report.Sections.Emg;

/// <summary>A recording with those of its EMG outcomes that the pages of participants and studies draw.</summary>
/// <param name="Subgroup">Its labels, after the arm where that was acted or anyone had both arms recorded.</param>
internal sealed record MuscleRecording(Recording Recording, StudyDesign Design, Subgroup Subgroup, ILookup<string, Outcome> ByMeasure)
{
    /// <summary>With the labels of an outcome's trial.</summary>
    public Subgroup SubgroupOf(Outcome outcome)
    {
        if (outcome.Key.Labels.Count == 0)
        {
            return Subgroup;
        }

        var cell = Design.CellOf(Recording, outcome.Key.Labels);
        return Subgroup.InWords(cell.IsActed ? cell.Arm : Subgroup.Group, cell.Condition);
    }

    /// <summary>A sentence to follow a caption where amplitudes that depend on the electrodes are set beside another arm's.</summary>
    public static string CautionOn(IEnumerable<MuscleRecording> recordings)
    {
        var comparesRawAmplitudes = recordings
            .Where(measured => measured.ByMeasure[EmgMeasures.MeanActivity].Any(outcome => outcome.Key.Unit is "mV" or "counts"))
            .Select(measured => measured.Recording)
            .GroupBy(recording => (recording.Participant.Site, recording.Participant.Id), recording => recording.Side)
            .Any(sides => sides.Distinct().Count() > 1);
        return comparesRawAmplitudes
            ? " The arms have different electrodes, so their raw amplitudes are not comparable; see emg-processing.normalisation."
            : "";
    }

    /// <summary>By protocol, unaffected arms first.</summary>
    public static async Task<ILookup<string, MuscleRecording>> LoadAsync(
        StepContext context,
        Func<Recording, StepOutput, IEnumerable<Outcome>> drawn,
        CancellationToken cancellation)
    {
        static string ProtocolOf(Recording recording) => recording.Protocol?.Name ?? "";
        var twoArmed = context.Input.Recordings.Select(input => input.Recording)
            .GroupBy(recording => (Protocol: ProtocolOf(recording), recording.Participant.Site, recording.Participant.Id))
            .Where(own => own.DistinctBy(recording => recording.Side).Count() > 1).Select(own => own.Key.Protocol).ToHashSet();
        var design = new StudyDesign(context.Input.Recordings);
        var recordings = new List<MuscleRecording>();
        var inputs = context.Input.Recordings.OrderByDescending(input => StudyDesign.ArmOf(input.Recording), StringComparer.Ordinal);
        foreach (var input in inputs)
        {
            if (await context.FindOutputAsync(input.Upstream, EmgProcessingSteps.Activity, cancellation) is { } output)
            {
                var recording = input.Recording;
                var cell = design.CellOf(recording);
                var arm = cell.IsActed || twoArmed.Contains(ProtocolOf(recording)) ? cell.Arm : "";
                var outcomes = drawn(recording, output).ToLookup(outcome => outcome.Key.Measure);
                recordings.Add(new MuscleRecording(recording, design, Subgroup.InWords(arm, cell.Condition), outcomes));
            }
        }

        return recordings.ToLookup(measured => ProtocolOf(measured.Recording));
    }
}
