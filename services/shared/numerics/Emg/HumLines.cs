using System.Numerics;
using System.Numerics.Tensors;
using Biomech.Numerics.Filters;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Statistics;

namespace Biomech.Numerics.Emg;

/// <summary>The harmonics of the mains that stand out of a signal's spectrum. The limits are our own.</summary>
/// <param name="LinesHz">As measured, so they allow for a clock that is a little off.</param>
public sealed record HumLines(double MainsHz, IReadOnlyList<double> LinesHz)
{
    public const double UsualMainsHz = 50;
    public const double OtherMainsHz = 60;

    private const int MostHarmonics = 20;
    private const int MostSegments = 24;
    private const int MinSegmentLength = 256;
    private const double LevellingS = 0.1;

    // How far a line may lie from its nominal frequency, and the bins around it that it is set against.
    private const double MaxDeviation = 0.005;
    private const int LineBins = 2;
    private const int SurroundBins = 8;

    // A bin of noise scatters by one over the root of the number of segments. A line rises by this many such steps, and at least this far.
    private const double MinRiseInScatters = 9;
    private const double MinOverSurround = 3;

    // A harmonic without its fundamental that is nearly the whole signal is a test tone.
    private const double MinShareOfTone = 0.95;

    /// <param name="mainsHz">Where it is known. Otherwise 50 and 60 Hz are both tried.</param>
    public static HumLines Find(double[] raw, double rateHz, double? mainsHz = null)
    {
        var none = new HumLines(mainsHz ?? UsualMainsHz, []);
        if (rateHz <= 2 * UsualMainsHz)
        {
            return none;
        }

        var signal = SectionFilter.Causal(HumRemoval.DriftFilter(rateHz), raw);
        if (Spectrum.Of(signal, rateHz) is not { } spectrum)
        {
            return none;
        }

        double[] candidatesHz = mainsHz is { } known ? [known] : [UsualMainsHz, OtherMainsHz];
        var (bestHz, lines) = candidatesHz
            .Select(candidateHz => (Hz: candidateHz, Lines: spectrum.LinesOf(candidateHz)))
            .MaxBy(candidate => candidate.Lines.Sum(line => line.Rise));
        var isTone = lines.TrueForAll(line => line.Harmonic > 1)
            && lines.Exists(line => HumRemoval.ShareOfPower(signal, rateHz, line.Hz) > MinShareOfTone);
        return isTone ? none : new(bestHz, lines.ConvertAll(line => line.Hz));
    }

    private sealed record Line(int Harmonic, double Hz, double Rise);

    /// <summary>Welch's spectrum of a signal whose bursts are turned down to its resting level, since they would hide the hum.</summary>
    private sealed record Spectrum(double[] Power, double StepHz, int Segments)
    {
        public static Spectrum? Of(double[] signal, double rateHz)
        {
            var length = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(rateHz, MinSegmentLength));
            var whole = Stretches.Finite(signal)
                .SelectMany(stretch => new IndexRun(stretch.Start.Value, stretch.End.Value).Cut(length))
                .Where(segment => segment.Length == length)
                .ToList();
            var count = Math.Min(whole.Count, MostSegments);
            var window = Window.HannPeriodic(length);
            var power = new double[length / 2];
            var bins = new Complex[length];
            for (var index = 0; index < count; index++)
            {
                var segment = signal[whole[index * whole.Count / count].Range];
                var level = MovingMean.CentredSquare(segment, (int)(LevellingS * rateHz / 2));
                for (var sample = 0; sample < length; sample++)
                {
                    bins[sample] = level[sample] > 0 ? window[sample] * segment[sample] / Math.Sqrt(level[sample]) : 0;
                }

                Fourier.Forward(bins, FourierOptions.NoScaling);
                for (var bin = 0; bin < power.Length; bin++)
                {
                    power[bin] += bins[bin].MagnitudeSquared();
                }
            }

            return count == 0 ? null : new(power, rateHz / length, count);
        }

        public List<Line> LinesOf(double mainsHz)
        {
            var lines = new List<Line>();
            var minRise = Math.Max(MinOverSurround, 1 + (MinRiseInScatters / Math.Sqrt(Segments)));
            for (var harmonic = 1; harmonic <= MostHarmonics; harmonic++)
            {
                var nominal = (int)Math.Round(harmonic * mainsHz / StepHz);
                var reach = (int)Math.Ceiling(MaxDeviation * nominal);
                if (nominal - reach < SurroundBins || nominal + reach + SurroundBins >= Power.Length)
                {
                    continue;
                }

                var peak = nominal - reach + TensorPrimitives.IndexOfMax<double>(Power.AsSpan(nominal - reach, (2 * reach) + 1));

                // The higher side counts, so that the flank of a filter or of another tone is no line.
                var below = Power[(peak - SurroundBins)..(peak - LineBins)].Mean();
                var above = Power[(peak + LineBins + 1)..(peak + SurroundBins + 1)].Mean();
                var rise = Power[peak] / Math.Max(below, above);
                if (rise > minRise && Power[peak] >= Math.Max(Power[peak - 1], Power[peak + 1]))
                {
                    lines.Add(new Line(harmonic, (peak + OffsetBins(peak)) * StepHz, rise));
                }
            }

            return lines;
        }

        /// <summary>Where between the bins a sinusoid lies, which a Hann window's three highest bins give exactly.</summary>
        private double OffsetBins(int peak)
        {
            var before = Math.Sqrt(Power[peak - 1]);
            var after = Math.Sqrt(Power[peak + 1]);
            return 2 * (after - before) / (before + (2 * Math.Sqrt(Power[peak])) + after);
        }
    }
}
