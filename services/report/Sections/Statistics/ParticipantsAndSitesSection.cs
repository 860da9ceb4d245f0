using Biomech.Contracts.Steps;
using Biomech.Hosting.Steps;
using Biomech.Report.Documents;

namespace Biomech.Report.Sections.Statistics;

/// <summary>Who took part and how the sites compare, on the front page.</summary>
internal sealed class ParticipantsAndSitesSection : ISection
{
    public StepScope Scope => StepScope.Study;

    public int Order => 10;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation) =>
        await StatisticsSection.LoadAsync(context, cancellation) is { } statistics
            ? new Section("Participants and sites", [.. CohortTables.Sites(statistics), .. CohortTables.Participants(statistics)])
            : null;
}
