using Biomech.Hosting.Steps;
using Microsoft.Extensions.DependencyInjection;

namespace Biomech.SynergyAnalysis;

internal static class SynergyAnalysisService
{
    public static IServiceCollection AddSynergyAnalysis(this IServiceCollection services) =>
        services.AddStepsIn(typeof(SynergyAnalysisService).Assembly);
}
