using System.IO.Compression;
using Biomech.Numerics;

namespace Biomech.Formats.Readers.Binary;

/// <summary>
/// Puts a .gt3x log's samples on a regular grid. The log is read twice, first for its length, so that a week of samples is held only once.
/// </summary>
internal sealed class Gt3xSamples
{
    // Our own limits. A device is not left asleep for longer than the first, so a longer step is a clock that was set.
    private const long LongestPauseS = 21 * 86_400;

    // A device falls asleep only when it lies still, which tells sleep from loss where the log does not announce it.
    private const double StillRangeG = 0.08;

    private readonly double _rateHz;

    public Gt3xSamples(ZipArchiveEntry entry, double rateHz, double countsPerG, string path)
    {
        _rateHz = rateHz;
        var length = Walk(entry, visit: (_, _, _) => { });
        Damage.Unless(length > 0, "It holds no acceleration.");
        Limits.CheckSize(path, 3, 3.0 * length);
        AxesG = [new double[length], new double[length], new double[length]];

        var filled = 0;
        Walk(entry, (log, place, pause) =>
        {
            FillPause(filled..Math.Max(filled, (int)place), pause);
            for (var axis = 0; axis < AxesG.Length; axis++)
            {
                log.CopyTo(AxesG[axis].AsSpan((int)place, log.SampleCount), axis, countsPerG);
            }

            filled = Math.Max(filled, (int)place + log.SampleCount);
        });
        FillPause(filled..(int)length, Pause.Sleep);
    }

    /// <summary>What the log says of the time since the last samples.</summary>
    private enum Pause
    {
        Unexplained,
        Sleep,
        PluggedIn,
    }

    public double[][] AxesG { get; }

    /// <summary>In local time, from 1970.</summary>
    public long FirstSecond { get; private set; }

    public bool IsDamaged { get; private set; }

    public bool WasClockSet { get; private set; }

    /// <summary>Visits each record of samples with its place on the grid, and returns the grid's length.</summary>
    private long Walk(ZipArchiveEntry entry, Action<Gt3xLog, long, Pause> visit)
    {
        using var log = new Gt3xLog(entry.Open());
        long? lastSecond = null;
        var elapsedS = 0L;
        var length = 0L;
        var asleepUntil = 0L;
        var pause = Pause.Unexplained;
        long PlaceOf(long seconds) => (long)Math.Round(seconds * _rateHz);
        while (log.MoveNext())
        {
            var stepS = log.Second - (lastSecond ?? log.Second);
            var isPlausible = stepS is >= 0 and <= LongestPauseS;
            if (log.SampleCount == 0)
            {
                // A device that sleeps to the end still logs its battery, which shows how long it ran.
                if (pause == Pause.Sleep && isPlausible && lastSecond is not null)
                {
                    asleepUntil = PlaceOf(elapsedS + stepS);
                }

                pause = log switch
                {
                    { IsPluggedIn: true } => Pause.PluggedIn,
                    { StartsSleep: true } when pause != Pause.PluggedIn => Pause.Sleep,
                    _ => pause,
                };
                continue;
            }

            FirstSecond = lastSecond is null ? log.Second : FirstSecond;
            WasClockSet |= !isPlausible;
            elapsedS += isPlausible ? stepS : 1;
            lastSecond = log.Second;
            visit(log, PlaceOf(elapsedS), pause);
            length = Math.Max(length, PlaceOf(elapsedS) + log.SampleCount);
            pause = Pause.Unexplained;
            asleepUntil = 0;
        }

        IsDamaged = log.IsDamaged;
        return Math.Max(length, asleepUntil);
    }

    /// <summary>Sleep repeats the last sample, as in ActiLife's own export. Any other pause stays empty.</summary>
    private void FillPause(Range pauseSamples, Pause pause)
    {
        var start = pauseSamples.Start.Value;
        if (start == pauseSamples.End.Value)
        {
            return;
        }

        var isSleep = pause == Pause.Sleep || (pause == Pause.Unexplained && LayStillBefore(start));
        foreach (var axis in AxesG)
        {
            axis.AsSpan(pauseSamples).Fill(isSleep ? axis[start - 1] : double.NaN);
        }
    }

    private bool LayStillBefore(int end) =>
        end >= _rateHz && Array.TrueForAll(AxesG, axis => Extremes.Of(axis[(end - (int)_rateHz)..end]).Range <= StillRangeG);
}
