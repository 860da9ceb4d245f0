using Biomech.Contracts.Steps;
using Biomech.Hosting.Steps;
using Biomech.Report.Documents;

namespace Biomech.Report.Sections.Movement;

/// <summary>One recording's angles over time, and what was measured in them.</summary>
internal sealed class AngleSection : ISection
{
    public StepScope Scope => StepScope.Recording;

    public int Order => 200;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var found = await context.FindOutputAsync(context.UpstreamAt(Scope), KinematicsSteps.Angles, cancellation);
        if (found?.SeriesNamed("angles") is not { } series
            || await MeasuredRecording.LoadAsync(context, cancellation) is not [var measured])
        {
            return null;
        }

        var figures = new TrialFigures(measured, await Channels.LoadAsync(context.Store, series, cancellation));
        Block?[] blocks =
        [
            figures.Whole(),
            figures.Holds(),
            figures.Placing(),
            figures.DriftRemoval(),
            figures.Repetitions(),
            figures.Coordination(),
            MeasureTable.SectionOf([measured]),
        ];
        return new Section("Joint angles", [.. blocks.OfType<Block>()]);
    }
}
