using Biomech.EmgProcessing;
using Biomech.Kinematics;
using Biomech.Report;
using Biomech.SourceSeparation;
using Biomech.Statistics;
using Biomech.Synchronizer;
using Biomech.SynergyAnalysis;
using Microsoft.Extensions.DependencyInjection;

namespace Biomech.Cli.Local;

internal static class AllServices
{
    public static IServiceCollection AddAllWorkers(this IServiceCollection services) => services
        .AddSynchronizer()
        .AddKinematics()
        .AddEmgProcessing()
        .AddSourceSeparation()
        .AddSynergyAnalysis()
        .AddStatistics()
        .AddReport();
}
