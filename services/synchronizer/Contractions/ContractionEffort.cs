using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;

namespace Biomech.Synchronizer.Contractions;

/// <summary>
/// How one contraction was held, in percent of the maximal voluntary contraction (MVC). A value that cannot be known is NaN.
/// </summary>
/// <param name="OffAxisGauge">The other gauge that was loaded most, or empty.</param>
/// <param name="MeanForceN">Null when the gauge is not calibrated.</param>
internal sealed record ContractionEffort(
    double OnsetS,
    double OffsetS,
    double MeanPercent,
    double InBandPercent,
    string OffAxisGauge,
    double PeakOffAxisPercent,
    double? MeanForceN)
{
    // Our own margin around each trial, for an early start and a slow release.
    private const double RestGuardS = 0.5;

    public static ContractionEffort Of(Trial trial, TaskEffort effort, IEnumerable<TaskEffort> allEfforts, ContractionSettings settings)
    {
        var unitsPerNewton = UnitsPerNewton(effort, settings);
        var isCalibrated = unitsPerNewton > 0;
        if (trial.Flags.Contains(ContractionFlags.MissingContraction))
        {
            return new(double.NaN, double.NaN, double.NaN, double.NaN, "", double.NaN, isCalibrated ? double.NaN : null);
        }

        var percents = effort.During(trial);
        var meanPercent = percents.DefaultIfEmpty(double.NaN).Average();
        var samplesInBand = percents.Count(percent => Math.Abs(percent - settings.TargetPercent) <= settings.BandPercent);
        var offAxis = allEfforts
            .Where(other => other.IsMvcKnown && other.Gauge.Name != effort.Gauge.Name)
            .Select(other => (Gauge: other.Gauge.Name, PeakPercent: other.During(trial).DefaultIfEmpty().Max()))
            .DefaultIfEmpty((Gauge: "", PeakPercent: double.NaN))
            .MaxBy(other => other.PeakPercent);
        var measured = new ContractionEffort(
            trial.OnsetS,
            trial.OffsetS,
            meanPercent,
            100.0 * samplesInBand / percents.Length,
            offAxis.Gauge,
            offAxis.PeakPercent,
            isCalibrated ? meanPercent / 100 * effort.Mvc / unitsPerNewton : null);

        // An assumed MVC gives the force back, but says nothing of the effort.
        return effort.IsMvcKnown ? measured : measured with { MeanPercent = double.NaN, InBandPercent = double.NaN };
    }

    /// <summary>The highest effort between the trials, where every gauge should stay at zero.</summary>
    public static double PeakAtRest(TaskEffort effort, IEnumerable<Trial> trials)
    {
        var busySpans = trials
            .Where(trial => !TaskNames.Same(trial.Task, TaskNames.Rest))
            .Select(trial => (StartS: Math.Min(trial.StartS, trial.OnsetS), EndS: Math.Max(trial.EndS, trial.OffsetS)))
            .Order();
        var afterRecording = (StartS: effort.Gauge.EndS + RestGuardS, EndS: 0.0);
        var peakPercent = 0.0;
        var restStartS = effort.Gauge.StartS;
        foreach (var busy in busySpans.Append(afterRecording))
        {
            foreach (var percent in effort.Between(restStartS, busy.StartS - RestGuardS))
            {
                peakPercent = double.MaxNumber(peakPercent, percent);
            }

            restStartS = Math.Max(restStartS, busy.EndS + RestGuardS);
        }

        return peakPercent;
    }

    /// <summary>0 when it is not known.</summary>
    private static double UnitsPerNewton(TaskEffort effort, ContractionSettings settings)
    {
        if (effort.Gauge.Unit == MeasureUnits.Newtons)
        {
            return 1;
        }

        return settings.Gauges.GetValueOrDefault(effort.Gauge.Name) switch
        {
            { HasNegativeSlopePerN: true } line when effort.Sign < 0 => line.NegativeSlopePerN,
            { } line => line.SlopePerN,
            null => 0,
        };
    }
}
