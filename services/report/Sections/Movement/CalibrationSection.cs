using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Statistics;
using static Biomech.Report.Sections.Movement.MovementCharts;

namespace Biomech.Report.Sections.Movement;

/// <summary>How the inertial sensors were aligned with the body, and how much drift the filter took out.</summary>
internal sealed class CalibrationSection : ISection
{
    // Axes further than this from a right angle are highlighted.
    private const double MostSkewDeg = 20;
    private const string Rate = "Angular velocity (°/s)";

    public StepScope Scope => StepScope.Recording;

    public int Order => 210;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var found = await context.FindOutputAsync(context.UpstreamAt(Scope), KinematicsSteps.Angles, cancellation);
        if (found?.DetailsAs<JointAngleDetails>() is not { } details)
        {
            return null;
        }

        var blocks = new List<Block>();
        var measured = details.Segments.Where(segment => segment.Axes.Count > 0).ToList();
        if (measured.Count > 0)
        {
            blocks.Add(new TextTable("The two items that gave each segment's axes. Their angle should be near 90°.",
                ["Segment", "Items", "Angle (°)", "Lower VAF"], [.. measured.Select(Choice)]));
            blocks.AddRange(measured.Where(segment => segment.Axes.Count > 2).Select(MutualAngles));
        }

        if (measured.OrderBy(segment => segment.Segment != "forearm")
            .FirstOrDefault(segment => segment.InSensorFrame.Count > 0) is { } example)
        {
            blocks.Add(new Figure(
                $"A calibration movement of the {Wording.Words(example.Segment)}. Once aligned, it turns about one axis.",
                Axes("Sensor's axes", Rate, example.InSensorFrame), Axes("Segment's axes", Rate, example.InSegmentFrame),
                Axes("Integrated", Degrees, example.InSensorFrame.Select(Integral)),
                Axes("Integrated", Degrees, example.InSegmentFrame.Select(Integral)))
            { Columns = 2 });
        }

        if (details.EstimatedTurn.Count > 0)
        {
            Charts.Rule[] start = [new(0)];
            blocks.Add(new Figure($"The turn of the {details.EstimatedTurn[0].Name[..^2]} sensor since the start. Back in its first pose, "
                + "it should read 0 (dashed).",
                Axes("Plain integration", Degrees, details.IntegratedTurn) with { HorizontalRules = start },
                Axes("As estimated", Degrees, details.EstimatedTurn) with { HorizontalRules = start })
            { Columns = 2 });
        }

        return new Section("Sensor orientation and calibration", blocks) { Folded = measured.Count > 0 };
    }

    /// <summary>Each point of a rate is the mean of its stretch, and stands at its middle.</summary>
    public static Thumbnail Integral(Thumbnail rate)
    {
        var angle = rate.Clone();
        var sum = 0f;
        var stretchS = (float)(rate.EndS - rate.StartS) / rate.Values.Count;
        foreach (var (point, value) in rate.Values.Index())
        {
            angle.Values[point] = (sum + (value / 2)) * stretchS;
            sum += value;
        }

        return angle;
    }

    private static TextCell[] Choice(SegmentCalibration segment)
    {
        if (segment.Chosen is not { } pair)
        {
            return [Wording.TitleOf(segment.Segment), new("none", Emphasis.Bad), "", ""];
        }

        var isSkewed = Math.Abs(pair.AngleDeg - 90) > MostSkewDeg;
        var lowerVaf = segment.Axes.Where(axis => axis.Item == pair.FirstItem || axis.Item == pair.SecondItem).Min(axis => axis.Vaf);
        return
        [
            Wording.TitleOf(segment.Segment),
            $"{pair.FirstItem} + {pair.SecondItem}",
            new TextCell(Number(pair.AngleDeg)).DoubtfulIf(isSkewed),
            Number(lowerVaf, "0.000"),
        ];
    }

    private static TextTable MutualAngles(SegmentCalibration segment)
    {
        TextCell Between(MeasuredAxis row, MeasuredAxis column)
        {
            var cosine = Math.Clamp(row.Direction.Zip(column.Direction, (a, b) => a * b).Sum(), -1, 1);
            var isChosen = segment.Chosen is { } pair && pair.FirstItem == column.Item && pair.SecondItem == row.Item;
            return new TextCell(Number(double.RadiansToDegrees(Math.Acos(cosine)))).StrongIf(isChosen);
        }

        return new TextTable(
            $"{Wording.TitleOf(segment.Segment)}: each item's VAF, and the angles between their axes (°). "
                + "Items of one axis should be near 0; the chosen pair is bold.",
            ["Item", "Axis", "VAF", .. segment.Axes.SkipLast(1).Select(axis => axis.Item)],
            [
                .. segment.Axes.Select((axis, row) => (IReadOnlyList<TextCell>)
                [
                    axis.Item, $"{"xyz"[axis.Axis]}, {(axis.IsMovement ? "movement" : "pose")}", Number(axis.Vaf, "0.000"),
                    .. segment.Axes.SkipLast(1).Select((other, column) => column < row ? Between(axis, other) : ""),
                ]),
            ]);
    }
}
