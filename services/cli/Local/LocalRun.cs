using Biomech.AcquisitionAgent;
using Biomech.Cli.Terminal;
using Biomech.Contracts;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Formats.Studies;
using Biomech.Gateway;
using Biomech.Hosting;
using Biomech.Hosting.Storage;
using Biomech.Hosting.Sweeping;
using MassTransit;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Biomech.Cli.Local;

/// <summary>Analyses a study with every service in this process, on the in-memory bus and a store inside the output folder.</summary>
internal sealed class LocalRun(string outputPath, TextWriter output, TextWriter messages)
{
    // Steps still under way after this are given up: the next run redoes them.
    private static readonly TimeSpan StopLimit = TimeSpan.FromSeconds(2);

    public bool WithSeries { get; init; }

    /// <summary>Returns the exit code.</summary>
    public async Task<int> RunAsync(StudyDescription study, AnalysisSettings overrides, CancellationToken cancellation)
    {
        using var folder = new OutputFolder(outputPath);
        var file = new SqliteStore(folder.StorePath);
        using var store = new GuardedStore(file, TimeProvider.System);
        if (await StoreLease.FindHeldAsync(store, StoreLease.Maintenance, TimeProvider.System, cancellation) is not null)
        {
            throw new BadInputException($"{outputPath}: data is being removed from its store, or was within the last minute; try again.");
        }

        var gateway = new LocalGateway(store);
        await gateway.CancelInterruptedRunsAsync(cancellation);

        // The services start while the files are read.
        using var host = BuildHost(store);
        var starting = Task.Run(() => host.StartAsync(CancellationToken.None), CancellationToken.None);
        try
        {
            var warnings = new List<string>();
            var run = await ProgressDisplay.ShowAsync(messages, async progress =>
            {
                var import = new StudyImport(store, new ChunkFolder(folder.StagingPath), TimeProvider.System);
                var plan = await ImportAsync(study, overrides, import, progress, cancellation);
                warnings.AddRange(import.Withdrawn.Select(entry => $"{entry.Id} is left out: {entry.Withdrawal.Description}"));
                warnings.AddRange((await gateway.DroppedSettingsAsync(plan, cancellation)).Select(path =>
                    $"{path} was set in the console, and this run goes by the study file; to keep it, add it there or give --set."));
                await starting;
                var sites = study.Recordings.Select(recording => recording.Facts.Participant.Site);
                var runId = await gateway.StartRunAsync(plan, sites, host.Services.GetRequiredService<IBus>(), cancellation);
                var following = progress.FollowAsync(gateway.WatchAsync(runId, cancellation));
                if (await Task.WhenAny(following, file.FirstFault) != following)
                {
                    throw await file.FirstFault;
                }

                return await following;
            });
            Printing.Warnings(messages, warnings);
            return await ExportAsync(gateway, run, folder, cancellation);
        }
        finally
        {
            await starting;

            using var deadline = new CancellationTokenSource(StopLimit);
            await host.StopAsync(deadline.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static IHost BuildHost(GuardedStore store)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);

        // With no broker to take a job back, a step may take as long as it needs.
        builder.Configuration.AddInMemoryCollection([new("Worker:StepLimitSeconds", "1e6"), new("Worker:DrainSeconds", "0.1")]);

        // This store is private, so its steps must never reach a consortium's broker.
        builder.Configuration.AddEnvironmentVariables().AddInMemoryCollection([new("ConnectionStrings:RabbitMq", "")]);
        builder.Services.AddSingleton<IHostLifetime, CommandLifetime>();
        builder.Services.AddSingleton(store).AddInfrastructure(builder.Configuration).AddAllWorkers().AddSolePlanner();
        if (builder.Configuration.GetSection("Logging").Exists())
        {
            builder.Logging.AddConfiguration(builder.Configuration.GetSection("Logging"))
                .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        }

        return builder.Build();
    }

    private static async Task<RunPlan> ImportAsync(
        StudyDescription study, AnalysisSettings overrides, StudyImport import, ProgressDisplay progress, CancellationToken cancellation)
    {
        var read = 0;
        progress.Show(ServiceNames.AcquisitionAgent, 0, study.Recordings.Count);
        void CountOne() => progress.Show(ServiceNames.AcquisitionAgent, Interlocked.Increment(ref read), study.Recordings.Count);
        var recordings = await import.ImportAsync(study, CountOne, cancellation);
        recordings.ForEach(recording => recording.Overrides = overrides);
        return new RunPlan { Study = study.Name, Recordings = { recordings }, Overrides = overrides };
    }

    private async Task<int> ExportAsync(LocalGateway gateway, Run run, OutputFolder folder, CancellationToken cancellation)
    {
        var steps = await gateway.StepsAsync(run, cancellation);
        if (run.Status == RunStatus.Finished)
        {
            await folder.ReplaceAsync(gateway.FilesAsync(run, steps, WithSeries, cancellation), cancellation);
        }

        var exitCode = RunSummary.Print(messages, run, steps);
        if (run.Status == RunStatus.Finished && File.Exists(folder.ReportPath))
        {
            output.WriteLine(folder.ReportPath);
        }

        return exitCode;
    }
}
