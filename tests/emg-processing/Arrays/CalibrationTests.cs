using System.Globalization;
using Biomech.Contracts;
using Biomech.EmgProcessing.Arrays.Calibration;
using Biomech.Numerics.Filters;
using Biomech.Testing;

namespace Biomech.EmgProcessing.Tests.Arrays;

public class CalibrationTests
{
    [Fact]
    public void ForceCalibration_PitmansTables_GivesThePrintedSlopes()
    {
        var inputs = Rows("pitman-calibration-inputs.csv");
        var results = Rows("pitman-calibration-results.csv");

        Assert.Equal(4, results.Count);
        Assert.All(results, expected =>
        {
            var loads = inputs.Where(row =>
                row["sensor"] == expected["sensor"] && (row["trial"] == "printed_average") == (expected["fit_on"] == "printed_average"));
            var line = ForceCalibration.Fit(
                [.. loads.Select(row => (Number(row["force_n"]), Number(row["output_v"]), Number(row["cross_axis_v"])))], "table");

            Assert.Equal(Number(expected["n"]), line.Count);
            Assert.Equal(Number(expected["printed_slope_v_per_n"]), line.Slope, expected["printed_slope_v_per_n"].Length - 2);
            Assert.Equal(Number(expected["calc_slope_v_per_n"]), line.Slope, 1e-6);
            Assert.Equal(Number(expected["calc_intercept_v"]), line.InterceptV, 1e-6);
            Assert.Equal(Number(expected["calc_r2"]), line.RSquared, 1e-6);
            Assert.Equal(Number(expected["calc_slope_negative_side"]), line.NegativeSlope, 1e-6);
            Assert.Equal(Number(expected["calc_slope_positive_side"]), line.PositiveSlope, 1e-6);
            Assert.Equal(Number(expected["calc_cross_axis_slope"]), line.CrossAxisSlope, 1e-6);
            Assert.Equal(expected["sensor"] == "finger", line.DirectionsDiffer);
        });
    }

    [Fact]
    public void ForceCalibration_BentLine_ReportsEachDirection()
    {
        var line = ForceCalibration.Fit(
            [.. new[] { -8.0, -4, 4, 8 }.Select(force => (force, 1 + (force * (force < 0 ? 0.1 : 0.2)), 0.003 * force))], "table");

        Assert.Equal([0.15, 1.3, 0.1, 0.2, 0.003],
            new[] { line.Slope, line.InterceptV, line.NegativeSlope, line.PositiveSlope, line.CrossAxisSlope }
                .Select(x => Math.Round(x, 9)));
        Assert.True(line.DirectionsDiffer);
        Assert.Throws<BadInputException>(() => ForceCalibration.Fit([(5, 1, 0), (5, 1.1, 0)], "table"));
    }

    [Fact]
    public void AmplifierResponse_SweepThroughAKnownAmplifier_FindsGainCornersAndPhase()
    {
        const double rateHz = 2000;
        var sweep = Enumerable.Range(0, 90_000).Select(n => 0.05 * Math.Sin(Math.PI * 20 * Math.Pow((n / rateHz) % 40, 2))).ToArray();
        var amplified = SectionFilter.Causal([.. Butterworth.HighPass(2, 5, rateHz), .. Butterworth.LowPass(2, 425, rateHz)], sweep);

        var response = AmplifierResponse.Estimate(
            sweep, [.. amplified.Select(volts => 2 + (0.009 * 1995 * volts))], rateHz, attenuation: 0.009, "file");

        // A second-order Butterworth lags by 90 degrees at its corner; the high-pass adds a lead of about 0.8.
        var corner = response.Points.MinBy(point => Math.Abs(point.FrequencyHz - 425));
        Assert.Equal(5, response.LowCornerHz, 0.2);
        Assert.Equal(425, response.HighCornerHz, 2.0);
        Assert.InRange(response.MeanGainDb, 65.3, 66);
        Assert.Equal(66, response.Points.MinBy(point => Math.Abs(point.FrequencyHz - 60)).GainDb, 0.02);
        Assert.Equal(-89.2, corner.PhaseDeg, 0.3);
        Assert.Equal(89.2 / 360 / 425, corner.DelayS, 3e-6);
    }

    [Fact]
    public void TubeDynamometer_PitmansDesign_GivesThePrintedStressAndStrain()
    {
        var tube = new TubeDynamometer(120, 0.15, 0.034, 0.03, 70e9);

        Assert.Equal(11.84, tube.StressPa / 1e6, 2);
        Assert.Equal(169, tube.Strain * 1e6, 0);
        Assert.Equal(1.02, tube.OutputV(3, 2, 1001), 2);
    }

    private static double Number(string text) => text.Length == 0 ? double.NaN : double.Parse(text, CultureInfo.InvariantCulture);

    private static List<Dictionary<string, string>> Rows(string name)
    {
        var lines = Array.ConvertAll(File.ReadAllLines(SharedData.PathOf($"data/published/{name}")), line => line.Split(','));
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }
}
