using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Biomech.Gateway;

/// <summary>Does work at once and then on a timer, so that it depends on no message. A failure only postpones it.</summary>
internal sealed partial class Repeater(TimeProvider time, ILogger<Repeater> logger)
{
    public async Task RunAsync(Func<CancellationToken, Task> work, double everySeconds, CancellationToken until)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(everySeconds), time);
        do
        {
            try
            {
                await work(until);
            }
            catch (Exception error) when (!until.IsCancellationRequested)
            {
                LogPostponed(error, work.Method.Name);
            }
        }
        while (await timer.WaitForNextTickAsync(until));
    }

    [LoggerMessage(10, LogLevel.Warning, "{Job} failed and will be tried again")]
    private partial void LogPostponed(Exception error, string job);
}

/// <summary>Work that is repeated for as long as the process runs.</summary>
internal sealed class PeriodicJob(Repeater repeater, Func<CancellationToken, Task> work, double everySeconds) : BackgroundService
{
    protected override Task ExecuteAsync(CancellationToken stoppingToken) => repeater.RunAsync(work, everySeconds, stoppingToken);
}
