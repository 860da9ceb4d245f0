using System.Text.Json;
using Biomech.Contracts.V1;
using Biomech.Gateway;
using Biomech.Hosting.Storage;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Biomech.Cli.Local;

/// <summary>Keeps the results that <c>biomech run</c> wrote at their study's newest finished run, as the console makes more.</summary>
internal sealed partial class ResultsFollower(OutputFolder folder, IStore store, ILogger<ResultsFollower> logger) : BackgroundService
{
    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(15);

    private readonly LocalGateway _gateway = new(store);
    private string? _study;
    private Run? _shown;
    private bool _withSeries;

    /// <summary>A run that ended just before is written too.</summary>
    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await TryFollowAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (File.Exists(folder.RunJsonPath))
        {
            await Task.Delay(await TryFollowAsync(stoppingToken) ? LookInterval : RetryInterval, stoppingToken);
        }
    }

    private async Task<bool> TryFollowAsync(CancellationToken cancellation)
    {
        try
        {
            if (File.Exists(folder.RunJsonPath))
            {
                await FollowAsync(cancellation);
            }

            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException or JsonException
            or StoreUnavailableException)
        {
            LogOutOfDate(error.Message);
            return false;
        }
    }

    private async Task FollowAsync(CancellationToken cancellation)
    {
        _study ??= await ReadShownAsync(cancellation);

        // The whole run is compared, since an erasure changes one that keeps its id.
        if (await _gateway.LastFinishedRunAsync(_study, cancellation) is { } newest && !newest.Equals(_shown))
        {
            var steps = await _gateway.StepsAsync(newest, cancellation);
            await folder.ReplaceAsync(_gateway.FilesAsync(newest, steps, _withSeries, cancellation), cancellation);
            _shown = newest;
        }
    }

    /// <summary>Finds out which run the folder shows, and returns its study.</summary>
    private async Task<string> ReadShownAsync(CancellationToken cancellation)
    {
        using var json = JsonDocument.Parse(await File.ReadAllBytesAsync(folder.RunJsonPath, cancellation));
        string Text(string name) => json.RootElement.TryGetProperty(name, out var value) ? value.ToString() : "";
        _shown = await Stored.Runs.FindAsync(store, Text("run"), cancellation);
        _withSeries = folder.Files.Any(path => path.EndsWith(".csv", StringComparison.Ordinal) && IsSeries(path));
        return Text("study");
    }

    private bool IsSeries(string path)
    {
        var file = Path.Combine(Path.GetDirectoryName(folder.RunJsonPath) ?? "", path);
        return File.Exists(file) && File.ReadLines(file).FirstOrDefault("").StartsWith("time_s,", StringComparison.Ordinal);
    }

    [LoggerMessage(30, LogLevel.Warning, "The results folder is out of date, and will be written again: {Reason}")]
    private partial void LogOutOfDate(string reason);
}
