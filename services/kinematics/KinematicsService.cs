using Biomech.Hosting.Steps;
using Microsoft.Extensions.DependencyInjection;

namespace Biomech.Kinematics;

internal static class KinematicsService
{
    public static IServiceCollection AddKinematics(this IServiceCollection services) =>
        services.AddStepsIn(typeof(KinematicsService).Assembly);
}
