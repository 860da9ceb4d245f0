using Biomech.Report.Charts;
using Biomech.Report.Documents;

namespace Biomech.Report.Sections.Sources;

internal sealed record CalibrationLine(
    string Gauge, IReadOnlyList<(double ForceN, double OutputV, double CrossAxisV)> Loads, double SlopePerN, double InterceptV);

internal sealed record ResponseCurve(string Channel, IReadOnlyList<(double FrequencyHz, double GainDb, double PhaseDeg)> Points);

internal static class CalibrationFigures
{
    private const int MostNamedChannels = 8;

    public static Figure Force(IEnumerable<CalibrationLine> lines) => new("Each gauge's output against its load.", [.. lines.Select(Line)]);

    public static Figure Amplifier(IReadOnlyList<ResponseCurve> curves)
    {
        XyChart Chart(string quantity, Func<(double FrequencyHz, double GainDb, double PhaseDeg), double> value) => new(
            new ChartAxis("Frequency (Hz)") { Logarithmic = true },
            quantity,
            [
                .. curves.Select(curve => new Trace(
                    curves.Count <= MostNamedChannels ? curve.Channel : "",
                    [.. curve.Points.Select(point => point.FrequencyHz)],
                    [.. curve.Points.Select(value)],
                    Style: TraceStyle.Thin)),
            ]);

        return new(
            "Each channel's gain and phase.", Chart("Gain (dB)", point => point.GainDb), Chart("Phase (°)", point => point.PhaseDeg));
    }

    private static XyChart Line(CalibrationLine line)
    {
        double[] forces = [.. line.Loads.Select(load => load.ForceN)];
        double[] ends = [forces.Where(double.IsFinite).Min(), forces.Where(double.IsFinite).Max()];
        Trace[] traces =
        [
            new("Measured", forces, [.. line.Loads.Select(load => load.OutputV)], Palette.Green, TraceStyle.Points),
            new("Fitted", ends, Array.ConvertAll(ends, force => line.InterceptV + (line.SlopePerN * force)), Palette.Ink),
            new("Other axis", forces, [.. line.Loads.Select(load => load.CrossAxisV)], Palette.Orange, TraceStyle.Points),
        ];
        return new("Force (N)", "Output (V)", Array.FindAll(traces, trace => trace.Y.Any(double.IsFinite)))
        {
            Title = $"{line.Gauge}: {line.SlopePerN:G3} V/N",
        };
    }
}
