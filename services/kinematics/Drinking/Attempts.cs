using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Geometry;
using Biomech.Numerics;

namespace Biomech.Kinematics.Drinking;

/// <summary>A recording's attempts to drink as trials: those of its events, and those found in its sets.</summary>
internal sealed class Attempts(TimeGrid grid, DrinkFinder finder, string task)
{
    public static bool Holds(Trial trial, string task) => task != "" && (trial.Task == task || trial.SetOf == task);

    /// <summary>Those that were found are numbered on from the events', so that each number names one drink.</summary>
    /// <param name="trials">Calibration items included.</param>
    public List<Trial> In(IReadOnlyList<Trial> trials)
    {
        var own = MeasuredTrials.Of(trials).Where(trial => Holds(trial, task)).ToList();
        var attempts = own.Where(trial => trial.SetOf == "").Select(trial => trial.Clone()).ToList();
        var taken = trials.Where(trial => trial.IsCalibration).Concat(attempts).Select(grid.RunOf).ToList();
        foreach (var set in own.Where(trial => trial.SetOf != ""))
        {
            var whole = grid.RunOf(set.OnsetS, set.OffsetS);
            var parts = whole.Where(index => !taken.Exists(run => index >= run.Start && index < run.End));
            var found = parts.SelectMany(finder.AttemptsIn).ToList();

            // A set in which nothing was lifted is one attempt that failed, unless its drinks have events of their own.
            if (found.Count == 0 && !attempts.Exists(other => grid.RunOf(other).Within(whole).Length > 0))
            {
                found.Add(whole);
            }

            foreach (var run in found)
            {
                var earlier = attempts.Where(other => other.Labels.Equals(set.Labels)).Select(other => other.Repetition);
                attempts.Add(TrialOf(run, set, earlier.DefaultIfEmpty().Max() + 1));
            }
        }

        return attempts;
    }

    public Dictionary<Stage, int> MarksOf(Trial attempt) => DrinkingMarks.Boundaries.Index()
        .Where(mark => attempt.MarksS.ContainsKey(mark.Item))
        .ToDictionary(mark => (Stage)mark.Index, mark => NearestSample(attempt.MarksS[mark.Item]));

    /// <summary>A time that was copied from a table or a form has been rounded, and must not slip to the next sample.</summary>
    private int NearestSample(double timeS) => Math.Min(grid.Length - 1, grid.IndexAt(timeS - (0.5 / grid.RateHz)));

    private Trial TrialOf(IndexRun run, Trial set, int repetition) => new()
    {
        Task = task,
        Repetition = repetition,
        StartS = grid.TimeOf(run.Start),
        EndS = grid.TimeOf(run.End),
        Origin = TrialOrigin.Detected,
        Labels = { set.Labels },
    };
}
