using System.Collections.Concurrent;
using System.Diagnostics;
using Biomech.Contracts;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.Hosting.Sweeping;
using Google.Protobuf.WellKnownTypes;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Biomech.Hosting.Steps;

/// <summary>Loads a step's input, computes it and stores its result or its failure. Running a job twice changes nothing.</summary>
internal sealed partial class StepRunner(
    IEnumerable<IStep> steps, GuardedStore store, IOptions<WorkerOptions> options, TimeProvider time, ILogger<StepRunner> logger)
    : IDisposable
{
    // Below the 20 deliveries after which a quorum queue gives a message up.
    private const int MostRedeliveries = 12;

    // How long a step may take to notice that its time is up.
    private const double GraceSeconds = 60;

    private static readonly TimeSpan CancellationPoll = TimeSpan.FromSeconds(2);

    private readonly Dictionary<(string, int), IStep> _steps = steps.ToDictionary(step => (step.Definition.Id, step.Definition.Version));
    private readonly SemaphoreSlim _slots = new(options.Value.Concurrency);
    private readonly ConcurrentDictionary<CancellationTokenSource, long> _startedAt = new();
    private readonly CancellationTokenSource _closed = new();
    private volatile bool _isDraining;

    /// <summary>Whether a step goes on long after it was told that its time is up.</summary>
    public bool IsStuck =>
        _startedAt.Values.Any(started => time.GetElapsedTime(started).TotalSeconds > options.Value.StepLimitSeconds + GraceSeconds);

    public bool Serves(RunStep job) => _steps.ContainsKey((job.Step, job.Version));

    /// <summary>False when the process stopped before the job had ended.</summary>
    public async Task<bool> RunAsync(RunStep job, bool isRedelivered, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, _closed.Token);
        try
        {
            await RunInTurnAsync(job, isRedelivered, stop.Token);
            return true;
        }
        catch (Exception) when (_closed.IsCancellationRequested)
        {
            return false;
        }
    }

    /// <summary>Starts no further step, and waits for those under way for as long as the token allows.</summary>
    public async Task DrainAsync(CancellationToken deadline)
    {
        _isDraining = true;
        for (var slot = 0; slot < options.Value.Concurrency; slot++)
        {
            await _slots.WaitAsync(deadline).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await _closed.CancelAsync();
    }

    public void Dispose()
    {
        _slots.Dispose();
        _closed.Dispose();
    }

    private async Task RunInTurnAsync(RunStep job, bool isRedelivered, CancellationToken cancellation)
    {
        await _slots.WaitAsync(cancellation);
        if (_isDraining)
        {
            // Holding the job keeps the broker from offering the next.
            _slots.Release();
            await Task.Delay(Timeout.Infinite, cancellation);
        }

        try
        {
            using var work = await store.BeginWorkAsync(cancellation);
            if (!await IsWantedAsync(job, cancellation) || await Stored.FindEndAsync(store, job.RunId, job.Key, cancellation) is not null)
            {
                return;
            }

            using var activity = Telemetry.StartStep(job, time.GetUtcNow());
            var result = new StepResult { Key = job.Key, Step = job.Step, RunId = job.RunId, Input = job.Input };
            var started = time.GetTimestamp();
            var memory = new MemoryScope();
            if (isRedelivered && await KeepsEndingWorkersAsync(job, cancellation))
            {
                result.Error =
                    $"Workers stopped {MostRedeliveries} times during this step, most likely for lack of memory; give them more and retry.";
            }
            else
            {
                result.Error = await ComputeAsync(job, result, cancellation);
            }

            result.Seconds = time.GetElapsedTime(started).TotalSeconds;
            await work.ConfirmAsync(cancellation);
            await SaveAsync(result, cancellation);
            Telemetry.EndStep(activity, result);
            LogEnded(job.Step, job.Key, job.RunId, result.Output is null ? "failed" : "computed", result.Seconds);
            if (_steps[(job.Step, job.Version)].Definition.Scope == StepScope.Study)
            {
                // These follow one another, and each holds the whole study.
                memory.ReleaseIfLarge();
            }
        }
        finally
        {
            _slots.Release();
        }
    }

    private Task<bool> SaveAsync(StepResult result, CancellationToken cancellation) => result.Output is null
        ? Stored.Failures.InsertAsync(store, Stored.AttemptId(result.RunId, result.Key), result, cancellation)
        : Stored.Results.InsertAsync(store, result.Key, result, cancellation);

    /// <summary>Fills in the result's output, or returns why there is none. Only the store's faults and shutting down throw.</summary>
    private async Task<string> ComputeAsync(RunStep job, StepResult result, CancellationToken shutdown)
    {
        using var limit = new CancellationTokenSource(TimeSpan.FromSeconds(options.Value.StepLimitSeconds), time);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(shutdown, limit.Token);
        _startedAt[stop] = time.GetTimestamp();
        var watching = StopWhenRunIsCancelledAsync(job, stop);
        try
        {
            var input = await store.LoadMessageAsync<StepInput>(job.Input, stop.Token);
            if (input.ContentHash() != job.Key || input.Step != job.Step)
            {
                return "The job's key is not that of its input, so its result could be mistaken for another's.";
            }

            var output = await _steps[(job.Step, job.Version)].RunAsync(new StepContext(input, store, options.Value.Threads), stop.Token);
            result.Output = await store.SaveMessageAsync(output, stop.Token);
            result.Warnings.Add(output.Warnings);
            result.Verdict = output.Quality.Select(check => check.Verdict).DefaultIfEmpty().Max();
            return "";
        }
        catch (Exception error) when (!shutdown.IsCancellationRequested && error is not StoreUnavailableException)
        {
            return error.GetBaseException() switch
            {
                _ when limit.IsCancellationRequested =>
                    $"The step took longer than {options.Value.StepLimitSeconds} s; ask for less work, or raise Worker:StepLimitSeconds.",
                _ when stop.IsCancellationRequested => "The run was cancelled.",
                _ when error is BadInputException => error.Message,
                BadInputException or InvalidDataException => error.GetBaseException().Message,
                OutOfMemoryException => "The step ran out of memory; give its process more, or lower Worker:Concurrency, and retry.",
                var defect => Defect(job, defect),
            };
        }
        finally
        {
            _startedAt.TryRemove(stop, out _);
            await stop.CancelAsync();
            await watching;
        }
    }

    private string Defect(RunStep job, Exception error)
    {
        LogDefect(error, job.Step, job.Key);
        var place = new StackTrace(error).GetFrames().Select(frame => frame.GetMethod()?.DeclaringType)
            .FirstOrDefault(type => type?.Namespace?.StartsWith("Biomech", StringComparison.Ordinal) == true);
        var cause = $"{error.GetType().Name} in {place?.FullName}: {error.Message.ReplaceLineEndings(" ")}";
        return $"Biomech could not handle this data; please report it ({cause})";
    }

    private async Task StopWhenRunIsCancelledAsync(RunStep job, CancellationTokenSource stop)
    {
        try
        {
            do
            {
                await Task.Delay(CancellationPoll, time, stop.Token);
            }
            while (!await IsCancelledAsync(job, stop.Token));
            await stop.CancelAsync();
        }
        catch (Exception error) when (error is OperationCanceledException or StoreUnavailableException)
        {
            // Either the step has ended, or it will meet the store's fault itself.
        }
    }

    /// <summary>Not when its run has ended, or has had a participant taken out; the planner then sends the others' jobs again.</summary>
    private async Task<bool> IsWantedAsync(RunStep job, CancellationToken cancellation) =>
        await Stored.Runs.FindAsync(store, job.RunId, cancellation) switch
        {
            // An earlier release's job names no plan.
            null => job.PlanHash == "",
            var run => run.Status == RunStatus.Running && (job.PlanHash == "" || job.PlanHash == run.Plan.ContentHash()),
        };

    private async Task<bool> IsCancelledAsync(RunStep job, CancellationToken cancellation) =>
        await Stored.Runs.FindAsync(store, job.RunId, cancellation) is { Status: RunStatus.Cancelled };

    private async Task<bool> KeepsEndingWorkersAsync(RunStep job, CancellationToken cancellation)
    {
        static Int32Value OneMore(Int32Value? count) => new() { Value = (count?.Value ?? 0) + 1 };
        var redeliveries = await Stored.Redeliveries.UpdateAsync(store, Stored.AttemptId(job.RunId, job.Key), OneMore, cancellation);
        return redeliveries?.Value >= MostRedeliveries;
    }

    [LoggerMessage(1, LogLevel.Information, "Step {Step} {Key} of run {RunId} {Outcome} in {Seconds:F2} s")]
    private partial void LogEnded(string step, string key, string runId, string outcome, double seconds);

    [LoggerMessage(2, LogLevel.Error, "Step {Step} {Key} threw")]
    private partial void LogDefect(Exception error, string step, string key);
}
