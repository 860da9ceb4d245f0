using Biomech.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Biomech.Synchronizer.Sampling;

/// <summary>
/// Places rows whose stamps are coarse, or are times of arrival that jitter or come in bursts. A delay only makes a stamp late, so
/// the promptest stamp of each stretch shows the device's own time. Every limit is our own.
/// </summary>
internal sealed class NoisyStamps
{
    /// <summary>Rows that stay further than this from any one rate are resampled.</summary>
    public const double MaxWanderS = 0.005;

    // Stamps are judged over this many rows, or bursts of rows, on either side.
    private const int WindowRows = 64;
    private const int WindowBursts = 16;
    private const int FewestWindows = 4;
    private const double MinBurstRows = 3;

    private const double MinGapStepPeriods = 1.5;
    private const double MaxNominalRateError = 0.1;

    // Rows were lost when the later stamps all stay this late, and later than the promptest stamps ever differ by chance.
    private const double MinLossPeriods = 0.75;
    private const double MinLossPeriodsAtAnEdge = 3;
    private const double MinLossScatters = 12;
    private const double MaxWanderPeriods = 1.5;

    private readonly double[] _timesS;
    private readonly int[] _places;
    private readonly double _burstRows;
    private readonly int _window;
    private double _periodS;
    private double _minLossPeriods = MinLossPeriods;

    private NoisyStamps(double[] timesS, double nominalRateHz)
    {
        _timesS = timesS;
        _places = [.. Enumerable.Range(0, timesS.Length)];
        var arrivals = _places.Skip(1).Count(row => timesS[row] - timesS[row - 1] > 0.5 / nominalRateHz);
        _burstRows = (double)timesS.Length / Math.Max(1, arrivals);
        var window = Math.Min(Math.Max(WindowRows, WindowBursts * _burstRows), timesS.Length / FewestWindows);
        _window = (int)Math.Max(window, Math.Ceiling(_burstRows));

        var lag = Math.Min(_window, timesS.Length - 1);
        var measuredS = Enumerable.Range(0, timesS.Length - lag).Select(row => (timesS[row + lag] - timesS[row]) / lag).Median();
        var isNominalWrong = measuredS > 0 && Math.Abs((measuredS * nominalRateHz) - 1) > MaxNominalRateError;
        _periodS = isNominalWrong && lag >= WindowBursts * _burstRows - 1 ? measuredS : 1 / nominalRateHz;
    }

    public static StampFit Fit(double[] timesS, double nominalRateHz)
    {
        var stamps = new NoisyStamps(timesS, nominalRateHz);

        // Which stamps are the promptest depends a little on the period, so it is measured twice.
        stamps.MeasurePeriod();
        stamps.MeasurePeriod();
        stamps.PlaceRows();
        stamps.MeasurePeriod();
        return stamps.ToFit();
    }

    private double DelayS(int row) => _timesS[row] - (_places[row] * _periodS);

    private int[] PromptestRows() => [.. new IndexRun(0, _timesS.Length).Cut(_window)
        .Where(window => window.Length == _window)
        .Select(window => window.Indices.MinBy(DelayS))];

    /// <summary>From one window's promptest stamp to the next, leaving out the stretches in which rows were lost.</summary>
    private void MeasurePeriod()
    {
        var rows = PromptestRows();
        var legs = rows.Zip(rows.Skip(1), (from, to) => (Places: _places[to] - _places[from], TimeS: _timesS[to] - _timesS[from])).ToList();
        if (legs.Count < FewestWindows - 1)
        {
            return;
        }

        // A wrong period makes the promptest rows of two windows neighbours, whose own step says little.
        var periodS = legs.Where(leg => 2 * leg.Places >= _window).Select(leg => leg.TimeS / leg.Places).Median();
        var misfits = legs.ConvertAll(leg => Math.Abs((leg.TimeS / periodS) - leg.Places));
        if (periodS > 0)
        {
            _minLossPeriods = Math.Max(MinLossPeriods, MinLossScatters * misfits.Median());
            var whole = legs.Where((_, index) => misfits[index] < _minLossPeriods).ToList();
            _periodS = whole.Sum(leg => leg.TimeS) / whole.Sum(leg => (double)leg.Places) is > 0 and var meanS ? meanS : periodS;
        }
    }

    private void PlaceRows()
    {
        for (var row = 1; row < _places.Length; row++)
        {
            _places[row] = _places[row - 1] + 1;
            var stepPeriods = (_timesS[row] - _timesS[row - 1]) / _periodS;
            if (stepPeriods >= Math.Max(MinGapStepPeriods, _minLossPeriods))
            {
                _places[row] += RowsLostBefore(row, stepPeriods);
            }
        }
    }

    private int RowsLostBefore(int row, double stepPeriods)
    {
        var delayBeforeS = new IndexRun(Math.Max(0, row - _window), row).Indices.Min(DelayS);
        var lastingDelay = double.MaxValue;
        var witnesses = 0;
        var end = row + _window;
        var stalledUntil = 0;
        for (var later = row; later < Math.Min(Math.Max(end, stalledUntil), _timesS.Length) && lastingDelay > _minLossPeriods; later++)
        {
            var delay = ((_timesS[later] - delayBeforeS) / _periodS) - (_places[row] + later - row);

            // A link that stalled may take long to catch up, which shows as a delay that keeps falling.
            if (delay < lastingDelay - (MinLossPeriods / WindowBursts))
            {
                end = later + _window;
            }

            var stallRows = (_timesS[later] - _timesS[later - 1]) / _periodS;
            if (later < row + _window && stallRows > _window / FewestWindows)
            {
                stalledUntil = later + (int)Math.Min(stallRows, _timesS.Length) + _window;
            }

            lastingDelay = Math.Min(lastingDelay, delay);
            witnesses += delay < lastingDelay + _minLossPeriods + _burstRows ? 1 : 0;
        }

        // Just before the end or another gap, too few stamps follow to tell a few lost rows from jitter.
        var isAtEdge = 2 * witnesses < _window;
        var minLoss = isAtEdge ? _minLossPeriods + Math.Max(MinLossPeriodsAtAnEdge, _burstRows) : _minLossPeriods;

        // A delay that builds up without a step is a slower rate. But where the row before a gap came late, the step is shorter too.
        var isLongPause = stepPeriods > (2 * _burstRows) + MinLossPeriodsAtAnEdge;
        var shortestStep = isLongPause ? lastingDelay / 2 : lastingDelay - _minLossPeriods;
        return lastingDelay > minLoss && stepPeriods > shortestStep ? (int)Math.Round(lastingDelay) : 0;
    }

    private StampFit ToFit()
    {
        var promptest = PromptestRows();
        var promptestS = promptest.Select(DelayS).Median();
        var usualS = Enumerable.Range(0, _timesS.Length).Select(DelayS).Median();

        // A burst is stamped when its last row is there, but a clock that counts from its first stamp has nothing before 0.
        var firstS = _burstRows >= MinBurstRows ? Math.Max(promptestS, Math.Min(0, _timesS[0])) : usualS;
        var errorS = _burstRows >= MinBurstRows ? 0 : usualS - promptestS;
        var wanderS = promptest.Select(row => Math.Abs(DelayS(row) - promptestS)).UpperQuartile();
        var fit = new StampFit(_places, firstS, _periodS, errorS);
        if (promptest.Length < FewestWindows || wanderS <= Math.Max(MaxWanderS, MaxWanderPeriods * _periodS))
        {
            return fit;
        }

        // Stamps that come one by one are followed more closely than the promptest of a window would allow.
        var isOneByOne = _burstRows < MinGapStepPeriods;
        var guides = isOneByOne ? Enumerable.Range(0, _timesS.Length) : promptest.Prepend(0).Append(_timesS.Length - 1).Distinct();
        double GuideDelayS(int row) => DelayS(isOneByOne ? row : Math.Clamp(row, promptest[0], promptest[^1]));
        var delayAt = Interpolate.Linear(guides.Select(row => (double)_places[row]), guides.Select(GuideDelayS));
        var placeTimesS = Enumerable.Range(0, _places[^1] + 1).Select(place => (place * _periodS) + delayAt.Interpolate(place));
        return fit with { PlaceTimesS = [.. placeTimesS] };
    }
}
