using Biomech.Cli.Local;
using Biomech.Contracts.Steps;
using Biomech.Hosting.Steps;
using Microsoft.Extensions.DependencyInjection;

namespace Biomech.Testing.Servers;

/// <summary>The steps of every service, as the command line hosts them.</summary>
public static class Workers
{
    public static IReadOnlyList<IStep> Steps { get; } =
        [.. new ServiceCollection().AddAllWorkers().BuildServiceProvider().GetServices<IStep>()];

    public static IStep StepOf(StepDefinition definition) => Steps.Single(step => step.Definition.Id == definition.Id);
}
