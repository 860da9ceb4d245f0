using Biomech.Contracts.V1;
using Biomech.Report.Charts;
using static Biomech.Report.Sections.Emg.OutcomeCharts;

namespace Biomech.Report.Sections.Synergies;

internal static class SynergyCharts
{
    public static BarGroup WeightBars(string name, Synergy synergy, string colour) =>
        new(name, synergy.Weights, colour) { Errors = [.. synergy.WeightsLow.Zip(synergy.WeightsHigh)] };

    public static BarChart Weights(string title, IEnumerable<string> muscles, params IReadOnlyList<BarGroup> groups) =>
        new("", new ChartAxis("Weight (a.u.)", 0), [.. muscles], groups) { Title = title, HeightPx = HeightFor(muscles) };

    public static XyChart Activations(string title, params IReadOnlyList<Trace> traces) =>
        new(Cycle, new ChartAxis("Activation (a.u.)", 0), traces) { Title = title, HeightPx = 230 };

    /// <summary>One muscle's envelope from the weights of one set and the activations of another, as far as both reach.</summary>
    public static double[] Reconstruction(IReadOnlyList<Synergy> weights, IReadOnlyList<Synergy> activations, int muscle) =>
        [.. activations[0].Activation.Select((_, at) => weights.Zip(activations, (w, h) => w.Weights[muscle] * h.Activation[at]).Sum())];

    /// <summary>The reconstructed envelopes on a scale of 0 to 1, with the first muscle at the bottom.</summary>
    public static ContourMap ActivityMap(string title, IReadOnlyList<MuscleEnvelope> muscles, IReadOnlyList<Synergy> synergies)
    {
        const int mostColumns = 100;
        var rows = muscles.Select((_, muscle) => Reconstruction(synergies, synergies, muscle))
            .Select(row => Numerics.Resampling.ToPoints(row, Math.Min(row.Length, mostColumns))).ToList();
        var low = rows.Min(Enumerable.Min);
        var high = rows.Max(Enumerable.Max);
        return new(
            new ChartAxis(Cycle, 0, 100),
            "",
            new ChartAxis("Activity (a.u.)", 0, 1),
            [.. muscles.Select(muscle => muscle.Muscle)],
            [.. rows.Select(row => Array.ConvertAll(row, value => (value - low) / (high - low)))])
        {
            Title = title,
            HeightPx = 110 + (20 * muscles.Count),
        };
    }
}
