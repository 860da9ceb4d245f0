using Biomech.Hosting.Steps;
using Microsoft.Extensions.DependencyInjection;

namespace Biomech.EmgProcessing;

internal static class EmgProcessingService
{
    public static IServiceCollection AddEmgProcessing(this IServiceCollection services) =>
        services.AddStepsIn(typeof(EmgProcessingService).Assembly);
}
