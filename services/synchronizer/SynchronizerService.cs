using Biomech.Hosting.Steps;
using Microsoft.Extensions.DependencyInjection;

namespace Biomech.Synchronizer;

internal static class SynchronizerService
{
    public static IServiceCollection AddSynchronizer(this IServiceCollection services) =>
        services.AddStepsIn(typeof(SynchronizerService).Assembly);
}
