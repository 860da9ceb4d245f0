using Biomech.Hosting.Steps;
using Microsoft.Extensions.DependencyInjection;

namespace Biomech.SourceSeparation;

internal static class SourceSeparationService
{
    public static IServiceCollection AddSourceSeparation(this IServiceCollection services) =>
        services.AddStepsIn(typeof(SourceSeparationService).Assembly);
}
