using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;

namespace Biomech.Hosting.Steps;

/// <summary>Lets the steps under way finish before the bus stops.</summary>
internal sealed class StepDrain(StepRunner runner, IOptions<WorkerOptions> options) : IHostedService
{
    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        deadline.CancelAfter(TimeSpan.FromSeconds(options.Value.DrainSeconds));
        await runner.DrainAsync(deadline.Token);
    }
}
