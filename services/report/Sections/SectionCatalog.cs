using Biomech.Contracts.Steps;
using Biomech.Hosting.Steps;
using Biomech.Report.Documents;

namespace Biomech.Report.Sections;

internal static class SectionCatalog
{
    private static readonly ISection[] All =
    [
        .. typeof(ISection).Assembly.GetTypes()
            .Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(ISection)))
            .OrderBy(type => type.FullName, StringComparer.Ordinal)
            .Select(Activator.CreateInstance).OfType<ISection>()
            .OrderBy(section => section.Order),
    ];

    /// <summary>The sections of a scope that have something to show, in order.</summary>
    public static async Task<List<(int Order, Section Section)>> BuildAsync(
        StepContext context, StepScope scope, CancellationToken cancellation)
    {
        var sections = new List<(int, Section)>();
        foreach (var section in All.Where(section => section.Scope == scope))
        {
            if (await section.BuildAsync(context, cancellation) is { Blocks.Count: > 0 } built)
            {
                sections.Add((section.Order, built));
            }
        }

        return sections;
    }
}
