using System.Globalization;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;

namespace Biomech.Synchronizer.Trials;

/// <summary>The rows of an events table as trials, with what was wrong in them.</summary>
internal sealed class EventTrials
{
    private const string Topic = "Events";
    private const string MarkPrefix = "mark_";
    private const string LabelPrefix = "label_";

    // How BIDS writes an empty cell.
    private const string NotApplicable = "n/a";

    // Our own limit: an event that overhangs the signals by less was only rounded.
    private const double MaxOverhangS = 0.05;

    // A mark on its trial's very edge must not be lost to rounding.
    private const double MarkToleranceS = 1e-6;

    private readonly HashSet<Trial> _excluded = new(ReferenceEqualityComparer.Instance);

    private readonly double _shiftS;

    /// <param name="shiftS">What takes the table's times to the first clock.</param>
    public EventTrials(IEnumerable<Event> events, SignalSpan span, string unnamedTask, double shiftS = 0)
    {
        _shiftS = shiftS;
        var rows = WithoutDoubles([.. events.OrderBy(row => row.OnsetS).Select(row => new Event(row) { OnsetS = row.OnsetS + shiftS })]);
        foreach (var row in rows)
        {
            var endS = EndOf(row, rows, span);
            var trial = new Trial
            {
                Task = row.TrialType.Length > 0 ? row.TrialType : unnamedTask,
                StartS = Math.Max(row.OnsetS, span.StartS),
                EndS = Math.Min(endS, span.EndS),
                IsCalibration = row.TrialType == "n-pose" || row.TrialType.StartsWith("calibration-", StringComparison.Ordinal),
                Origin = TrialOrigin.Events,
            };
            CheckBounds(row, endS, trial, span);
            ReadColumns(row, trial);
            Trials.Add(trial);
        }

        CheckOverlaps();
    }

    /// <summary>In order of time, with the excluded ones, which keep their place when repetitions are numbered.</summary>
    public List<Trial> Trials { get; } = [];

    public List<QualityCheck> Checks { get; } = [];

    public bool Excludes(Trial trial) => _excluded.Contains(trial);

    /// <summary>A moment without a duration lasts until the next one.</summary>
    private static double EndOf(Event row, List<Event> rows, SignalSpan span)
    {
        if (row.DurationS > 0)
        {
            return row.OnsetS + row.DurationS;
        }

        return rows.Find(next => next.OnsetS > row.OnsetS)?.OnsetS ?? span.EndS;
    }

    /// <summary>Also as R, pandas and spreadsheets write a zero or an empty cell. Any other text is a reason to exclude.</summary>
    private static bool IsNo(string text) =>
        text.Trim().ToLowerInvariant() is "" or "-" or "false" or "f" or "no" or "n" or "none" or "null" or NotApplicable or "na" or "nan"
        || NumberIn(text) == 0;

    /// <summary>With a decimal point or comma. NaN for any other text.</summary>
    private static double NumberIn(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;

    private List<Event> WithoutDoubles(List<Event> rows)
    {
        foreach (var doubled in rows.CountBy(row => row).Where(row => row.Value > 1).Select(row => row.Key))
        {
            Checks.Add(QualityCheck.Doubtful(Topic,
                $"Event '{doubled.TrialType}' at {doubled.OnsetS:0.###} s is listed more than once, and counts once.",
                "Remove the copy from the events table."));
        }

        return [.. rows.Distinct()];
    }

    /// <summary>An event that lies inside one of another task is a part of it, such as a reach within a block.</summary>
    private void CheckOverlaps()
    {
        static bool Clash(Trial earlier, Trial later) =>
            Math.Min(earlier.EndS, later.EndS) - later.StartS > MaxOverhangS
            && (earlier.Task == later.Task || (later.StartS > earlier.StartS && later.EndS > earlier.EndS + MaxOverhangS));

        var kept = Trials.FindAll(trial => !Excludes(trial));
        var pairs = kept.SelectMany(
            (earlier, index) => kept.Skip(index + 1).TakeWhile(later => later.StartS < earlier.EndS),
            (earlier, later) => (Earlier: earlier, Later: later));
        if (pairs.Where(pair => Clash(pair.Earlier, pair.Later)).ToList() is [var (first, second), ..] clashes)
        {
            Checks.Add(QualityCheck.Doubtful(Topic,
                $"{clashes.Count} pair(s) of events overlap, first '{first.Task}' at {first.StartS:0.###} s and '{second.Task}' at "
                    + $"{second.StartS:0.###} s, so the same samples count in both.",
                "Check that 'duration' holds lengths and not end times, and that no event is listed twice."));
        }
    }

    private void CheckBounds(Event row, double endS, Trial trial, SignalSpan span)
    {
        const string remedy = "Give onset and duration in seconds on the first file's clock.";
        var name = $"Event '{trial.Task}' at {row.OnsetS:0.###} s";
        var overhangS = trial.StartS - row.OnsetS + endS - trial.EndS;
        if (trial.EndS <= trial.StartS)
        {
            _excluded.Add(trial);
            Checks.Add(QualityCheck.Bad(Topic, $"{name} lies outside the signals ({span}), and was left out.", remedy));
        }
        else if (overhangS > MaxOverhangS)
        {
            trial.Flags.Add(TrialFlags.TruncatedTrial);
            Checks.Add(QualityCheck.Doubtful(Topic, $"{name} lies partly outside the signals ({span}), and was cut short.", remedy));
        }
    }

    private void ReadColumns(Event row, Trial trial)
    {
        var cells = row.Columns.Where(cell => cell.Value != NotApplicable).OrderBy(cell => cell.Key, StringComparer.Ordinal);
        foreach (var (column, text) in cells)
        {
            if (column is "excluded" or "exclude" && !IsNo(text))
            {
                _excluded.Add(trial);
            }
            else if (column.StartsWith(LabelPrefix, StringComparison.Ordinal))
            {
                trial.Labels[column[LabelPrefix.Length..]] = text;
            }
            else if (column.StartsWith(MarkPrefix, StringComparison.Ordinal))
            {
                ReadMark(row, trial, column, text);
            }
        }

        if (trial.MarksS.Count > 0 && trial.OffsetS <= trial.OnsetS)
        {
            trial.MarksS.Remove(TrialMarks.Onset);
            trial.MarksS.Remove(TrialMarks.Offset);
            ReportIgnoredMark(row, trial, "its marked offset is not after its onset");
        }
    }

    private void ReadMark(Event row, Trial trial, string column, string text)
    {
        var timeS = NumberIn(text) + _shiftS;
        if (timeS >= trial.StartS - MarkToleranceS && timeS <= trial.EndS + MarkToleranceS)
        {
            trial.MarksS[column[MarkPrefix.Length..]] = timeS;
        }
        else
        {
            ReportIgnoredMark(row, trial, $"its {column}, '{text}', is not a time inside it");
        }
    }

    private void ReportIgnoredMark(Event row, Trial trial, string reason)
    {
        trial.Flags.Add(TrialFlags.MarkIgnored);
        Checks.Add(QualityCheck.Doubtful(Topic,
            $"A mark of event '{trial.Task}' at {row.OnsetS:0.###} s was ignored: {reason}.",
            "Give marks in seconds on the first file's clock, like the onset."));
    }
}
