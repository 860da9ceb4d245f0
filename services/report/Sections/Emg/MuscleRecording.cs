using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;

namespace Biomech.Report.Sections.Emg;

/// <summary>A recording with those of its EMG outcomes that the pages of participants and studies draw.</summary>
/// <param name="Condition">Its labels, after the arm where anyone had both arms recorded.</param>
internal sealed record MuscleRecording(Recording Recording, string Condition, ILookup<string, Outcome> ByMeasure)
{
    /// <summary>The condition with the labels of an outcome's trial.</summary>
    public string ConditionOf(Outcome outcome) => OutcomeCharts.Joined(Condition, outcome.Key.Labels.InWords());

    /// <summary>A sentence to follow a caption where amplitudes that depend on the electrodes are set beside another arm's.</summary>
    public static string CautionOn(IEnumerable<MuscleRecording> recordings) => recordings
        .Where(one => one.ByMeasure["mean_activity"].Any(outcome => outcome.Key.Unit is "mV" or "counts"))
        .GroupBy(one => (one.Recording.Participant.Site, one.Recording.Participant.Id), one => one.Recording.Side)
        .Any(sides => sides.Distinct().Count() > 1)
            ? " The arms have different electrodes, so their raw amplitudes are not comparable; see emg-processing.normalisation."
            : "";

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
        var recordings = new List<MuscleRecording>();
        foreach (var input in context.Input.Recordings.OrderByDescending(input => input.Recording.Arm, StringComparer.Ordinal))
        {
            if (await context.FindOutputAsync(input.Upstream, EmgProcessingSteps.Activity, cancellation) is { } output)
            {
                var recording = input.Recording;
                var arm = recording.Arm != "" ? recording.Arm : SettingNames.Of(recording.Side);
                var condition = OutcomeCharts.Joined(twoArmed.Contains(ProtocolOf(recording)) ? arm : "", recording.Labels.InWords());
                var outcomes = drawn(recording, output).ToLookup(outcome => outcome.Key.Measure);
                recordings.Add(new(recording, condition, outcomes));
            }
        }

        return recordings.ToLookup(one => ProtocolOf(one.Recording));
    }
}
