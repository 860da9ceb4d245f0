using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Biomech.Gateway;

/// <summary>Work that is done at start-up and then on a timer, so that it depends on no message. A failure only postpones it.</summary>
internal sealed partial class PeriodicJob(
    Func<CancellationToken, Task> work, double everySeconds, TimeProvider time, ILogger<PeriodicJob> logger) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(everySeconds), time);
        do
        {
            try
            {
                await work(stoppingToken);
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                LogPostponed(error, work.Method.Name);
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    [LoggerMessage(10, LogLevel.Warning, "{Job} failed and will be tried again")]
    private partial void LogPostponed(Exception error, string job);
}
