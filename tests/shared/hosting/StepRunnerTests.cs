using Biomech.Contracts;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Hosting.Sweeping;
using Biomech.Testing;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;

namespace Biomech.Hosting.Tests;

public sealed class StepRunnerTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly GuardedStore _store;
    private readonly ScriptedStep _step = new();
    private readonly WorkerOptions _options = new();
    private readonly StepRunner _runner;

    public StepRunnerTests()
    {
        _store = new GuardedStore(new SqliteStore(_folder.PathOf("store.db")), TimeProvider.System);
        _runner = new StepRunner([_step], _store, Options.Create(_options), TimeProvider.System, NullLogger<StepRunner>.Instance);
    }

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        _runner.Dispose();
        _store.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task Job_DeliveredAgainOrForAnotherRun_IsComputedOnce()
    {
        Assert.Equal(await RunAsync("first"), await RunAsync("first"));
        Assert.Equal("first", (await RunAsync("second")).RunId);
        Assert.Equal(1, _step.Calls);
    }

    [Fact]
    public async Task BadData_FailsOnceInItsRun_AndIsTriedAgainInTheNext()
    {
        _step.Work = _ => throw new BadInputException("The pose was not still.");

        Assert.Equal("The pose was not still.", (await RunAsync("first")).Error);
        await RunAsync("first");
        _step.Work = _ => Task.CompletedTask;

        Assert.NotNull((await RunAsync("second")).Output);
        Assert.Equal(2, _step.Calls);
    }

    [Fact]
    public async Task StoreFault_IsLeftToTheBusToRetry()
    {
        _step.Work = _ => throw new StoreUnavailableException("away", new IOException());
        await Assert.ThrowsAsync<StoreUnavailableException>(() => RunAsync("run"));
        _step.Work = _ => Task.CompletedTask;

        Assert.NotNull((await RunAsync("run")).Output);
    }

    [Fact]
    public async Task Step_PastItsTimeLimit_FailsWithTheSettingToRaise()
    {
        (_options.StepLimitSeconds, _step.Work) = (0.05, token => Task.Delay(Timeout.Infinite, token));

        Assert.Contains("Worker:StepLimitSeconds", (await RunAsync("run")).Error);
    }

    [Fact]
    public async Task Step_WhoseRunIsCancelled_IsStopped()
    {
        _step.Work = async token =>
        {
            await Stored.Runs.InsertAsync(_store, "run", new Run { Status = RunStatus.Cancelled }, token);
            await Task.Delay(Timeout.Infinite, token);
        };

        Assert.Equal("The run was cancelled.", (await RunAsync("run")).Error);
    }

    [Fact]
    public async Task Job_ThatKeepsEndingItsWorker_FailsBeforeTheBrokerGivesItUp()
    {
        const int brokersLimit = 20;
        _step.Work = _ => throw new StoreUnavailableException("as if the worker had died", new IOException());
        for (var delivery = 1; delivery < brokersLimit; delivery++)
        {
            await Record.ExceptionAsync(() => RunAsync("run", isRedelivered: true));
        }

        Assert.Contains("lack of memory", (await RunAsync("run", isRedelivered: true)).Error);
    }

    [Fact]
    public async Task Drain_LetsTheStepUnderWayFinish_AndGivesLaterJobsBack()
    {
        var (started, release) = (new TaskCompletionSource(), new TaskCompletionSource());
        _step.Work = _ =>
        {
            started.SetResult();
            return release.Task;
        };
        var underWay = RunAsync("run");
        await started.Task;

        var draining = _runner.DrainAsync(Cancellation);
        var during = _runner.RunAsync(new RunStep(), isRedelivered: false, Cancellation);
        release.SetResult();
        await draining;

        Assert.NotNull((await underWay).Output);
        Assert.False(await during);
        Assert.False(await _runner.RunAsync(new RunStep(), isRedelivered: false, Cancellation));
    }

    [Fact]
    public void Job_OfAnotherVersion_IsNotServed() => Assert.Equal(
        [false, true, false],
        Enumerable.Range(1, 3).Select(version => _runner.Serves(new RunStep { Step = _step.Definition.Id, Version = version })));

    private async Task<StepResult> RunAsync(string runId, bool isRedelivered = false)
    {
        var input = new StepInput { Step = _step.Definition.Id, Version = _step.Definition.Version };
        var job = new RunStep { RunId = runId, Key = input.ContentHash(), Step = input.Step, Version = input.Version };
        job.Input = await _store.SaveMessageAsync(input, Cancellation);
        await _runner.RunAsync(job, isRedelivered, Cancellation);
        return await Stored.FindEndAsync(_store, runId, job.Key, Cancellation);
    }

    private sealed class ScriptedStep : IStep
    {
        public StepDefinition Definition { get; } = new("test", "scripted", Version: 2, StepScope.Recording);

        public Func<CancellationToken, Task> Work { get; set; } = _ => Task.CompletedTask;

        public int Calls { get; private set; }

        public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
        {
            Calls++;
            await Work(cancellation);
            return new StepOutput();
        }
    }
}
