using Biomech.Contracts.V1;

namespace Biomech.Kinematics;

internal static class MeasuredTrials
{
    /// <summary>It takes up to this long to get into a pose, or from one calibration item to the next.</summary>
    private const double LongestTransitionS = 3;

    /// <summary>
    /// The trials that get outcomes. A recording without trials counts as one, unless it holds nothing but its calibration.
    /// </summary>
    public static IEnumerable<Trial> Of(IReadOnlyList<Trial> trials) => trials.Where(trial =>
        !trial.IsCalibration && !(trial.Origin == TrialOrigin.WholeRecording && IsAllCalibration(trial, trials)));

    private static bool IsAllCalibration(Trial whole, IReadOnlyList<Trial> trials)
    {
        var items = trials.Where(trial => trial.IsCalibration).OrderBy(trial => trial.StartS).ToList();
        var ends = items.Select(item => item.EndS).Prepend(whole.StartS);
        var starts = items.Select(item => item.StartS).Append(whole.EndS);
        return items.Count > 0 && ends.Zip(starts, (endS, startS) => startS - endS).Max() < LongestTransitionS;
    }
}
