using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Biomech.Gateway.Planning;

/// <summary>Drives the planner at start-up and on a timer, so that it depends on no message.</summary>
internal sealed partial class PlannerTimer(Planner planner, IOptions<PlannerOptions> options, TimeProvider time, ILogger<PlannerTimer> logger)
    : BackgroundService
{
    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Task.WhenAll(
        RepeatAsync(planner.RecheckAsync, options.Value.RecheckSeconds, stoppingToken),
        RepeatAsync(planner.SaveProgressAsync, 0.25, stoppingToken));

    private async Task RepeatAsync(Func<CancellationToken, Task> work, double everySeconds, CancellationToken stopping)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(everySeconds), time);
        do
        {
            try
            {
                await work(stopping);
            }
            catch (Exception error) when (!stopping.IsCancellationRequested)
            {
                LogPostponed(error);
            }
        }
        while (await timer.WaitForNextTickAsync(stopping));
    }

    [LoggerMessage(10, LogLevel.Warning, "Planning failed and will be tried again")]
    private partial void LogPostponed(Exception error);
}
