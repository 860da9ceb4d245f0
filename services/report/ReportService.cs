using Biomech.Hosting.Steps;
using Microsoft.Extensions.DependencyInjection;

namespace Biomech.Report;

internal static class ReportService
{
    public static IServiceCollection AddReport(this IServiceCollection services) =>
        services.AddStepsIn(typeof(ReportService).Assembly);
}
