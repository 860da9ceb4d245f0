using Biomech.Hosting.Steps;
using Microsoft.Extensions.DependencyInjection;

namespace Biomech.Statistics;

internal static class StatisticsService
{
    public static IServiceCollection AddStatistics(this IServiceCollection services) =>
        services.AddStepsIn(typeof(StatisticsService).Assembly);
}
