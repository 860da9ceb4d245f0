using System.Xml.Linq;
using Biomech.Contracts.Design;
using Biomech.Contracts.V1;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Sections;
using Biomech.Report.Sections.Movement;
using CsCheck;

namespace Biomech.Report.Tests;

public sealed class ChartTests
{
    internal static Chart[] EveryKind(string name, params double[] values) =>
    [
        new XyChart(name, name, [new Trace(name, [.. values.Select((_, index) => (double)index)], values) { Spread = (values, values) }])
        {
            Title = name,
            Bands = [new Band(0, 1, name)],
            HorizontalRules = [new Rule(1, name)],
        },
        new BarChart("", name, [.. values.Select(_ => name)], [new BarGroup(name, values)]),
        new BoxChart("", name, [name], [new BoxGroup(name, [values])]),
        new HeatMap(name, "", name, [name], [values]),
        new ContourMap(name, "", name, [name, name], [values, [.. values.Reverse()]]),
        new StripChart(name, "", [(name, [new Band(0, 1, name)])]),
        new RadarChart(new ChartAxis(name, 0, 5), [.. values.Select(_ => name)], [new BarGroup(name, values)]),
        new WheelChart(name, name, [new Band(0, 90, name)]),
    ];

    [Fact]
    public void CalibrationAngle_OfACosineRate_IsItsSine()
    {
        var rate = new Thumbnail { StartS = 2, EndS = 6, Values = { new float[200] } };
        var timesS = rate.Values.Select((_, point) => rate.TimeOf(point) - rate.StartS).ToList();
        timesS.Index().ToList().ForEach(time => rate.Values[time.Index] = (float)(90 * Math.Cos(time.Item)));

        var angle = CalibrationSection.Integral(rate);

        Assert.All(timesS.Zip(angle.Values), point => Assert.Equal(90 * Math.Sin(point.First), point.Second, 0.02));
    }

    [Fact]
    public void Keep_OfAnyLongSignal_HoldsItsExtremesAndItsGap() =>
        Gen.Select(Gen.Int[1001, 30_000], Gen.Int).Sample(
            (length, seed) =>
            {
                var random = new Random(seed);
                double[] values = [.. Enumerable.Range(0, length).Select(_ => random.NextDouble())];
                var (peak, trough, gap) =
                    (random.Next(length / 3), (length / 3) + random.Next(length / 3), length - 1 - random.Next(length / 3));
                (values[peak], values[trough], values[gap]) = (9, -9, double.NaN);

                var kept = Decimation.Keep(values);

                Assert.Superset(new HashSet<int> { 0, peak, trough, gap, length - 1 }, kept.ToHashSet());
                Assert.Equal(kept.Distinct().Order(), kept);
                Assert.InRange(kept.Count, 500, 1003);
            },
            seed: "0000000000001",
            iter: 30);

    [Fact]
    public void Spike_OfOneSampleInAnHour_IsDrawnAtItsFullHeight()
    {
        var values = new double[3_600_000];
        (values[1_234_567], values[2_000_001]) = (3, -1);
        Trace[] traces = [Trace.Sampled("", 0, 1000, values, Palette.Green), new("", [0, 3600], [-1, 3], Palette.Orange)];

        var drawing = new Drawing(new XyChart("Time (s)", "EMG (mV)", traces));

        Assert.Equal(drawing.HeightsOf(Palette.Orange).Min(), drawing.HeightsOf(Palette.Green).Min());
        Assert.Equal(drawing.HeightsOf(Palette.Orange).Max(), drawing.HeightsOf(Palette.Green).Max());
        Assert.InRange(drawing.HeightsOf(Palette.Green).Count, 6, 12);
    }

    [Fact]
    public void ThinnedNoise_IsABandBetweenItsGaps_AndARealTremorStaysALine()
    {
        var random = new Random(1);
        double[] emg = [.. Enumerable.Range(0, 60_000).Select(_ => random.NextDouble())];
        Array.Fill(emg, double.NaN, startIndex: 20_000, count: 2000);
        double[] tremor = [.. Enumerable.Range(0, 900).Select(sample => double.SinPi(2 * 5 * sample / 100.0))];

        var band = Zigzags.BandOf(Trace.Sampled("", 0, 1000, emg));

        Assert.Equal((true, true), (band[0][^1].X < 20.1, band[^1][0].X > 21.9));
        Assert.InRange(band.SelectMany(piece => piece).Average(extent => extent.High - extent.Low), 0.7, 1);
        Assert.Empty(Zigzags.BandOf(Trace.Sampled("", 0, 100, tremor)));
    }

    [Fact]
    public void Angle_OfTwoDegrees_IsDrawnATenthAsTallAsOneOfTwenty()
    {
        static double HeightPx(double rangeDeg)
        {
            var chart = new XyChart("Time (s)", "Angle (°)", [new Trace("", [0, 1], [40, 40 + rangeDeg], Palette.Green)]);
            var heights = new Drawing(chart).HeightsOf(Palette.Green);
            return heights.Max() - heights.Min();
        }

        Assert.InRange(HeightPx(2) / HeightPx(20), 0.09, 0.12);
    }

    [Theory]
    [InlineData]
    [InlineData(1.0)]
    [InlineData(2.0, 2.0, 2.0)]
    [InlineData(double.NaN, double.NaN, double.NaN)]
    [InlineData(1e-12, double.PositiveInfinity, -1e12)]
    public void EveryKind_OfTooFewOrOddValues_IsStillDrawnWithItsLabel(params double[] values) =>
        Assert.All(EveryKind("Angle (°)", values), chart =>
        {
            var drawing = new Drawing(chart);
            Assert.Contains("Angle (°)", drawing.Texts);
            Assert.DoesNotMatch(@"NaN|Infinity|\d{7}", string.Concat(drawing.Svg.Descendants().Attributes("d")));
        });

    [Theory]
    [InlineData(-1, 4)]
    [InlineData(0.25, 1.125)]
    [InlineData(0.6, 0.32)]
    [InlineData(1.1, 0)]
    public void Contour_OfAPyramid_EnclosesItsCrossSection(double level, double area)
    {
        // On a grid of 2 by 2, the height 1 - |x| - |y| reaches a level over a square whose diagonals are 2 (1 - level) long.
        double[][] rows = [[-1, 0, -1], [0, 1, 0], [-1, 0, -1]];

        var shoelace = ContourAnnotation.Outlines(rows, level)
            .Sum(corners => corners.Zip([.. corners[1..], corners[0]], (from, to) => (from.X * to.Y) - (to.X * from.Y)).Sum() / 2);

        Assert.Equal(area, shoelace, 9);
    }

    [Fact]
    public void KinematicSimilarity_HasStarsOnlyOverTheSamplesThatDiffer()
    {
        static ComparisonResult Result(string measure, string target, double p) => new()
        {
            Measure = measure,
            Target = target,
            Samples = { new SampleSummary { Name = "mirror", Mean = 0.9, Sd = 0.1 }, new SampleSummary { Name = "none", Mean = 0.7 } },
            Tests = { new Contracts.V1.TestResult { P = p } },
        };
        var family = new ComparisonFamily
        {
            Comparison = new Comparison { Title = "The mirror", Factor = "feedback" },
            Results = { Result("ilsk_area", "angle", 0.2), Result("ilsk_area", "velocity", 0.004), Result("duration", "movement", 0.001) },
        };

        var figure = Assert.IsType<Figure>(Assert.Single(KinematicSimilaritySection.Figures([family], new StudyDesign([]))));

        var bars = Assert.IsType<BarChart>(Assert.Single(figure.Panels));
        Assert.Equal(["angle", "velocity"], bars.Categories);
        Assert.Equal([("none", 0.7), ("mirror", 0.9)], bars.Groups.Select(group => (group.Name, group.Values[1])));
        Assert.Equal([new Bracket((1, 1), (1, 0), "**")], bars.Brackets);
        Assert.Contains("**", new Drawing(figure).Texts);
    }

    [Fact]
    public void SlantedNames_HoweverLong_StayInsideTheFigure()
    {
        string[] names = [.. Enumerable.Range(1, 24).Select(number => $"extensor_carpi_radialis_{number}")];
        var drawing = new Drawing(new BarChart("", "Weight", names, [new BarGroup("", [.. names.Select(_ => 1.0)])]));

        var first = drawing.Labels.Single(label => label.Value == names[0]);

        // In DejaVu Sans, the widest font that a browser is likely to choose, the name is 152 px long.
        Assert.StartsWith("rotate(-40", (string)first.Attribute("transform"));
        Assert.InRange(Drawing.Px(first, "x") - (152 * Math.Cos(double.DegreesToRadians(40))), 0, 30);
        Assert.Empty(names.Except(drawing.Texts));
    }

    [Fact]
    public void Legend_IsDrawnOnceUnlessPanelsDisagree()
    {
        static XyChart Panel(string colour) => new("x", "y", [new Trace("affected", [0, 1], [0, 1], colour)]);
        static int Legends(params Chart[] panels) => new Drawing(new Figure("", panels)).Texts.Count(text => text == "affected");

        Assert.Equal(1, Legends(Panel(Palette.Affected), Panel(Palette.Affected)));
        Assert.Equal(2, Legends(Panel(Palette.Affected), Panel(Palette.Green)));
    }

    [Fact]
    public void Conditions_InAnyOrder_GetOneOrderAndKeepTheirArmsColour()
    {
        var design = new StudyDesign([]);
        Subgroup At(string arm, string time) => Subgroup.Of(arm, design.ConditionOf([KeyValuePair.Create("time", time)]));
        Subgroup[] ordered = [At("unaffected", "pre"), At("unaffected", "post"), At("affected", "pre"), At("affected", "post")];
        var namedAffected = At("", "affected");

        Assert.Equal(ordered, Subgroup.InOrder(ordered.Reverse()));
        Assert.Equal(Palette.Affected, ordered[^1].ColourAmong(ordered.Reverse()));
        Assert.NotEqual(Palette.Affected, namedAffected.ColourAmong([namedAffected]));
        Assert.Equal(4, ordered.Select(subgroup => subgroup.ColourAmong(ordered)).Distinct().Count());
        Assert.Empty(Enumerable.Range(0, 20).Select(Palette.Series).Intersect([Palette.Affected, Palette.Unaffected]));
    }
}
