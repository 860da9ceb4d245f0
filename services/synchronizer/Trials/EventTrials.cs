using System.Globalization;
using Biomech.Contracts.V1;

namespace Biomech.Synchronizer.Trials;

/// <summary>Turns the rows of an events table into trials.</summary>
internal static class EventTrials
{
    /// <summary>Marks a trial until the repetitions have been numbered.</summary>
    public const string ExcludedFlag = "excluded";

    private const string MarkPrefix = "mark_";
    private const string LabelPrefix = "label_";

    public static List<Trial> Of(IEnumerable<Event> events, (double StartS, double EndS) span, string unnamedTask, StepOutput output)
    {
        var ordered = events.OrderBy(row => row.OnsetS).ToList();
        var trials = new List<Trial>();
        foreach (var row in ordered)
        {
            // A moment without a duration lasts until the next one.
            var endS = row.DurationS > 0 ? row.OnsetS + row.DurationS : ordered.Find(next => next.OnsetS > row.OnsetS)?.OnsetS ?? span.EndS;
            var trial = new Trial
            {
                Task = row.TrialType.Length > 0 ? row.TrialType : unnamedTask,
                StartS = Math.Max(row.OnsetS, span.StartS),
                EndS = Math.Min(endS, span.EndS),
                IsCalibration = row.TrialType == "n-pose" || row.TrialType.StartsWith("calibration-", StringComparison.Ordinal),
                Origin = TrialOrigin.Events,
            };
            if (trial.StartS - row.OnsetS + endS - trial.EndS > 0.05 || trial.EndS <= trial.StartS)
            {
                var isOutside = trial.EndS <= trial.StartS;
                trial.Flags.Add(isOutside ? ExcludedFlag : "truncated_trial");
                output.AddCheck("Events", isOutside ? Verdict.Bad : Verdict.Doubtful,
                    $"Event '{trial.Task}' at {row.OnsetS:0.###} s lies {(isOutside ? "" : "partly ")}outside the signals "
                    + $"({span.StartS:0.###} to {span.EndS:0.###} s), and was {(isOutside ? "left out" : "cut short")}.",
                    "Give onset and duration in seconds on the first file's clock.");
            }

            ReadColumns(row, trial, output);
            trials.Add(trial);
        }

        return trials;
    }

    /// <summary>Also as R, pandas and spreadsheets write a zero or an empty cell. Any other text is a reason to exclude.</summary>
    private static bool IsNo(string text) =>
        text.Trim().ToLowerInvariant() is "" or "-" or "false" or "f" or "no" or "n" or "none" or "null" or "n/a" or "na" or "nan"
        || (double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && number == 0);

    private static void ReadColumns(Event row, Trial trial, StepOutput output)
    {
        foreach (var (column, text) in row.Columns.OrderBy(cell => cell.Key, StringComparer.Ordinal))
        {
            if (column is "excluded" or "exclude" && !IsNo(text))
            {
                trial.Flags.Add(ExcludedFlag);
            }
            else if (column.StartsWith(LabelPrefix, StringComparison.Ordinal) && text != "n/a")
            {
                trial.Labels[column[LabelPrefix.Length..]] = text;
            }
            else if (column.StartsWith(MarkPrefix, StringComparison.Ordinal) && text != "n/a")
            {
                if (double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var timeS)
                    && timeS >= trial.StartS - 1e-6 && timeS <= trial.EndS + 1e-6)
                {
                    trial.MarksS[column[MarkPrefix.Length..]] = timeS;
                }
                else
                {
                    Ignore($"its {column}, '{text}', is not a time inside it");
                }
            }
        }

        if (trial.MarksS.Count > 0 && trial.OffsetS <= trial.OnsetS)
        {
            trial.MarksS.Remove("onset");
            trial.MarksS.Remove("offset");
            Ignore("its marked offset is not after its onset");
        }

        void Ignore(string reason)
        {
            trial.Flags.Add("mark_ignored");
            output.AddCheck("Events", Verdict.Doubtful, $"A mark of event '{trial.Task}' at {row.OnsetS:0.###} s was ignored: {reason}.",
                "Give marks in seconds on the first file's clock, like the onset.");
        }
    }
}
