using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Synchronizer.Clocks;
using Biomech.Synchronizer.Screening;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Synchronizer.Steps;

/// <summary>The one stage that decides when each sample was taken and whether it is real. Every analysis takes its verdict.</summary>
internal sealed class TimelineStep : IStep
{
    public StepDefinition Definition => SynchronizerSteps.Timeline;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var settings = context.Settings.Synchronizer;
        var output = new StepOutput();
        var details = new TimelineDetails();
        var uploaded = context.Recording.Signals.Where(signal => signal.Samples.Length > 0).ToList();
        if (uploaded.Count == 0)
        {
            throw new BadInputException("The recording holds no samples. Check its files and their signals.");
        }

        var grids = new GridFinder(context.Store, uploaded, output, settings.DailyWear);
        var screened = new List<(Signal Signal, SignalVerdict Verdict)>();
        foreach (var raw in uploaded)
        {
            var grid = await grids.GridOfAsync(raw, cancellation);
            screened.Add(await new Regulariser(context.Store, settings, raw, grid).RunAsync(cancellation));
        }

        var signals = screened.ConvertAll(item => item.Signal);
        var clocks = signals.OrderBy(signal => signal.FileIndex)
            .GroupBy(signal => signal.Clock)
            .Select(clock => clock.ToList())
            .ToList();
        var first = clocks[0];
        CheckClockNames(settings, clocks, output);
        foreach (var own in clocks.Skip(1))
        {
            var clockSettings = settings.Clocks.GetValueOrDefault(own[0].Clock) ?? new ClockSettings();
            var aligner = new ClockAligner(context.Store, new ClockPair(first, own), clockSettings);
            if (await aligner.AlignAsync(output, cancellation) is { } tie)
            {
                details.Clocks.Add(tie);
            }
            else
            {
                signals.RemoveAll(own.Contains);
            }
        }

        output.Signals.Add(signals);
        CheckOverlap(first[0], output);
        ScreeningReport.AddTo(output, screened.FindAll(item => signals.Contains(item.Signal)), settings.DailyWear);
        LossReport.AddTo(output, settings.DailyWear);
        if (signals.Any(signal => signal.Gaps.Count > 0))
        {
            output.Methods.Add($"Runs of lost samples up to {1000 * settings.MaxBridgedGapS:0.#} ms "
                + $"({1000 * settings.MaxBridgedEmgGapS:0.#} ms in raw EMG) were interpolated linearly; longer ones were left empty.");
        }

        var finder = new TrialFinder(context.Store, settings, output, details);
        await finder.AddTrialsAsync(context.Recording.Events, first, cancellation);
        ApplyEdits(context.Recording.Edits, output, details);
        output.Tables.Add(TableOf(output.Trials));
        output.Details = Any.Pack(details);
        return output;
    }

    /// <summary>An analyst's corrections win over the events and over detection.</summary>
    private static void ApplyEdits(IEnumerable<RecordingEdit> edits, StepOutput output, TimelineDetails details)
    {
        foreach (var edit in edits)
        {
            if (edit.ExcludedChannel is { } channel)
            {
                var excluded = output.Signals.FirstOrDefault(signal => signal.Kind == channel.Kind && signal.Name == channel.Signal);
                output.AddEdit(edit, excluded is not null && output.Signals.Remove(excluded) ? null : "the signal is not there");
            }
            else if (IsInsideSet(edit, output.Trials))
            {
                details.LaterEdits.Add(edit);
            }
            else
            {
                output.AddEdit(edit, edit.ApplyTo(output.Trials));
            }
        }
    }

    private static bool IsInsideSet(RecordingEdit edit, IList<Trial> trials) =>
        trials.Any(trial => trial.SetOf == edit.Repetition?.Task) && !trials.Any(trial => trial.SetOf == "" && edit.Concerns(trial));

    private static void CheckClockNames(SynchronizerSettings settings, List<List<Signal>> clocks, StepOutput output)
    {
        var names = clocks.Skip(1).Select(clock => clock[0].Clock).ToList();
        if (names.Count == 0)
        {
            return;
        }

        foreach (var unknown in settings.Clocks.Keys.Except(names).Order(StringComparer.Ordinal))
        {
            output.Warnings.Add(
                $"synchronizer.clocks.{unknown} was not used: this recording's further clocks are {string.Join(", ", names)}.");
        }
    }

    private static void CheckOverlap(Signal reference, StepOutput output)
    {
        var apart = output.Signals.Where(signal => signal.StartS >= reference.EndS || signal.EndS <= reference.StartS);
        foreach (var signal in apart.DistinctBy(signal => signal.FileIndex))
        {
            output.AddCheck(ClockAligner.Topic, Verdict.Bad,
                $"File {signal.FileIndex + 1} ({signal.Name}) runs from {signal.StartS:0.##} to {signal.EndS:0.##} s and shares no time "
                    + "with the first.",
                "If another device recorded it, give the file a clock of its own.");
        }
    }

    private static Table TableOf(IEnumerable<Trial> trials)
    {
        var table = new Table("trials", "task", "repetition", "start_s", "end_s", "onset_s", "offset_s", "origin", "flags", "labels");
        foreach (var trial in trials)
        {
            table.Add(trial.Task, trial.Repetition, trial.StartS, trial.EndS, trial.OnsetS, trial.OffsetS,
                SettingNames.Of(trial.Origin), string.Join(';', trial.Flags), trial.Labels.InWords());
        }

        return table;
    }
}
