using System.Reflection;
using Biomech.Contracts;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Microsoft.Extensions.DependencyInjection;

namespace Biomech.Hosting.Steps;

/// <summary>Loads what a step reads, calls its mathematics and returns what it found.</summary>
public interface IStep
{
    StepDefinition Definition { get; }

    /// <exception cref="BadInputException">The data cannot be analysed.</exception>
    Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation);
}

public static class StepRegistration
{
    /// <summary>Has this process serve every step that a service's assembly implements.</summary>
    public static IServiceCollection AddStepsIn(this IServiceCollection services, Assembly service)
    {
        foreach (var step in service.GetTypes().Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(IStep))))
        {
            services.AddSingleton(typeof(IStep), step);
        }

        return services;
    }
}
