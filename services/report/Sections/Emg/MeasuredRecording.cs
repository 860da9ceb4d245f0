using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;

namespace Biomech.Report.Sections.Emg;

/// <summary>A recording with those of its EMG outcomes that the pages of participants and studies draw.</summary>
internal sealed record MeasuredRecording(Recording Recording, ILookup<string, Outcome> ByMeasure)
{
    /// <summary>The arm by its state, else by its side, with the recording's labels.</summary>
    public string Condition =>
        OutcomeCharts.Joined(Recording.Arm != "" ? Recording.Arm : SettingNames.Of(Recording.Side), Recording.Labels.InWords());

    /// <summary>The same with the labels of an outcome's trial.</summary>
    public string ConditionOf(Outcome outcome) => OutcomeCharts.Joined(Condition, outcome.Key.Labels.InWords());

    /// <summary>By protocol, unaffected arms first.</summary>
    public static async Task<ILookup<string, MeasuredRecording>> LoadAsync(
        StepContext context,
        string[] measures,
        CancellationToken cancellation)
    {
        var recordings = new List<MeasuredRecording>();
        foreach (var input in context.Input.Recordings.OrderByDescending(input => input.Recording.Arm, StringComparer.Ordinal))
        {
            if (await context.FindOutputAsync(input.Upstream, EmgProcessingSteps.Activity, cancellation) is { } output)
            {
                recordings.Add(
                    new(input.Recording, measures.SelectMany(measure => output.Of(measure)).ToLookup(outcome => outcome.Key.Measure)));
            }
        }

        return recordings.ToLookup(one => one.Recording.Protocol?.Name ?? "");
    }
}
