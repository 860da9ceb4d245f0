using Biomech.Contracts.V1;
using Spectre.Console;

namespace Biomech.Cli.Terminal;

/// <summary>Progress by service: live bars on a terminal, else one line as each service finishes.</summary>
internal sealed class ProgressDisplay(TextWriter messages, ProgressContext? bars)
{
    private readonly Dictionary<string, ProgressTask> _tasks = [];
    private readonly HashSet<string> _announced = [];
    private readonly Lock _drawing = new();

    public static Task<T> ShowAsync<T>(TextWriter messages, Func<ProgressDisplay, Task<T>> work)
    {
        if (messages != Console.Error || Console.IsErrorRedirected)
        {
            return work(new ProgressDisplay(messages, null));
        }

        return AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(messages) }).Progress()
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new SpinnerColumn())
            .StartAsync(context => work(new ProgressDisplay(messages, context)));
    }

    public static string Summary(IEnumerable<ServiceProgress> services)
    {
        (string Name, Func<ServiceProgress, int> Count)[] kinds =
        [
            ("computed", service => service.Computed), ("reused", service => service.Reused), ("failed", service => service.Failed),
            ("skipped", service => service.Skipped), ("to do", service => service.Total - service.Ended),
        ];
        return string.Join(
            ", ", kinds.Where(kind => services.Sum(kind.Count) > 0).Select(kind => $"{services.Sum(kind.Count)} {kind.Name}"));
    }

    /// <summary>Follows a run to its end, and returns it.</summary>
    public async Task<Run> FollowAsync(IAsyncEnumerable<Run> updates)
    {
        var last = new Run();
        await foreach (var run in updates)
        {
            last = run;
            foreach (var service in run.Progress)
            {
                Show(service.Service, service.Ended, service.Total);
                if (bars is null && service.Ended == service.Total && _announced.Add(service.Service))
                {
                    messages.WriteLine($"{service.Service}: {Summary([service])}");
                }
            }
        }

        return last;
    }

    public void Show(string name, int done, int total)
    {
        lock (_drawing)
        {
            if (bars is null)
            {
                return;
            }

            if (!_tasks.TryGetValue(name, out var task))
            {
                task = bars.AddTask(name);
                _tasks[name] = task;
            }

            task.MaxValue = total;
            task.Value = done;
        }
    }
}
