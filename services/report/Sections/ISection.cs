using Biomech.Contracts.Steps;
using Biomech.Hosting.Steps;
using Biomech.Report.Documents;

namespace Biomech.Report.Sections;

/// <summary>Draws one analysis on the pages of one scope. Every class that implements this is found at start-up.</summary>
internal interface ISection
{
    StepScope Scope { get; }

    /// <summary>
    /// Its place: timing from 100, movement 200, EMG 300, sources 400, synergies 500, statistics 600. At study scope each of these has
    /// its own page, and what is below 100 is on the front page.
    /// </summary>
    int Order { get; }

    /// <summary>Null when the analysis has nothing for this page. Quality, warnings and failures are shown by the page itself.</summary>
    Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation);
}
