using Biomech.Contracts;
using Biomech.Formats.Studies;
using Grpc.Core;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Biomech.AcquisitionAgent;

/// <summary>
/// Uploads each recording once its files have stopped growing. It polls, since network shares do not report changes reliably.
/// </summary>
internal sealed partial class FolderWatcher : BackgroundService, IHealthCheck
{
    private const int RetriesInOneScan = 6;
    private const double RetryRejectedSeconds = 3600;

    private readonly AgentOptions _options;
    private readonly TimeProvider _time;
    private readonly ILogger<FolderWatcher> _logger;
    private readonly UploadLedger _ledger;
    private readonly RecordingUploader _uploader;
    private readonly Dictionary<(string Study, string Id), Sighting> _sightings = [];
    private volatile string? _trouble;
    private bool _isGatewayAway;

    public FolderWatcher(GatewayConnection gateway, IOptions<AgentOptions> options, TimeProvider time, ILogger<FolderWatcher> logger)
    {
        _options = options.Value;
        _time = time;
        _logger = logger;
        var state = _options.StateFolder ?? Path.Combine(_options.Folder, ".biomech");
        _ledger = new UploadLedger(Path.Combine(state, "uploaded"), gateway.Address);
        _uploader = new RecordingUploader(gateway, Path.Combine(state, "staging"), RetriesInOneScan);
    }

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
        Task.FromResult(_trouble is { } trouble ? HealthCheckResult.Unhealthy(trouble) : HealthCheckResult.Healthy());

    /// <summary>One look at the folder. A fault that may pass is left for the next.</summary>
    public async Task ScanAsync(CancellationToken cancellation)
    {
        var notes = new Dictionary<string, string>();
        var folders = new List<string>();
        var troubles = new List<string>();
        _isGatewayAway = false;
        try
        {
            var search =
                new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 1, MatchCasing = MatchCasing.CaseInsensitive };
            foreach (var path in StudyFile.Find(Directory.GetFiles(Path.GetFullPath(_options.Folder), "*", search)))
            {
                await ScanStudyAsync(path, notes, folders, troubles, cancellation);
            }

            RejectionNotes.Update(notes, folders).ForEach(LogRejected);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            troubles.Add(error.Message);
        }

        if (troubles is [var trouble, ..] && trouble != _trouble)
        {
            LogPostponed(trouble);
        }

        _trouble = troubles.FirstOrDefault();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(_options.PollSeconds), _time);
        do
        {
            await ScanAsync(stoppingToken);
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private static string FolderOf(string file) => Path.GetDirectoryName(file) ?? ".";

    private async Task ScanStudyAsync(
        string path, Dictionary<string, string> notes, List<string> folders, List<string> troubles, CancellationToken cancellation)
    {
        folders.Add(FolderOf(path));
        try
        {
            var study = StudyFile.ReadUsable(path);
            foreach (var rejected in study.Rejected.Concat(study.Incomplete))
            {
                notes[RejectionNotes.PathFor(FolderOf(path), rejected.Id)] = rejected.Reason;
            }

            if (study.UnmatchedFiles.Count > 0)
            {
                const string advice = "these files fit no pattern; rename them, or list them under 'ignore'.";
                notes[RejectionNotes.PathFor(FolderOf(path), "unmatched-files")] =
                    string.Join(Environment.NewLine, study.UnmatchedFiles.Prepend(advice));
            }

            // All are sighted first, so that each settles while the others are uploaded.
            foreach (var (recording, sighting) in study.Recordings.Select(recording => (recording, Sight(recording))).ToList())
            {
                folders.Add(FolderOf(recording.Files[0].Path));
                await OfferAsync(recording, sighting, troubles, cancellation);
                if (sighting.Rejection is { } reason)
                {
                    notes[RejectionNotes.PathFor(folders[^1], recording.Facts.Id)] = reason;
                }
            }
        }
        catch (Exception error) when (error is BadInputException || GatewayConnection.RefusesToken(error))
        {
            troubles.Add(GatewayConnection.Explain(error));
            notes[RejectionNotes.PathFor(FolderOf(path), Path.GetFileName(path))] = troubles[^1];
        }
    }

    private Sighting Sight(RecordingDescription recording)
    {
        var key = (recording.Facts.Study, recording.Facts.Id);
        var fingerprint = UploadLedger.FingerprintOf(recording);
        if (!_sightings.TryGetValue(key, out var sighting) || sighting.Fingerprint != fingerprint)
        {
            sighting = new Sighting(fingerprint, _time.GetTimestamp()) { IsUploaded = _ledger.Has(recording.Facts, fingerprint) };
            _sightings[key] = sighting;
        }

        return sighting;
    }

    private async Task OfferAsync(RecordingDescription recording, Sighting sighting, List<string> troubles, CancellationToken cancellation)
    {
        // A file that a recorder held shut, or a limit that ops have since raised, deserves another try now and then.
        var waitedS = _time.GetElapsedTime(sighting.Since).TotalSeconds;
        var dueS = sighting.Rejection is null ? _options.SettleSeconds : RetryRejectedSeconds;
        if (sighting.IsUploaded || waitedS < dueS || _isGatewayAway)
        {
            return;
        }

        try
        {
            if (await _uploader.UploadAsync(recording, sighting.Fingerprint, cancellation) is { } sent)
            {
                sighting.IsUploaded = true;
                sighting.Rejection = null;
                _ledger.Add(recording.Facts, sighting.Fingerprint);
                LogUploaded(recording.Facts.Id, recording.Facts.Study, sent.IsNew ? "stored" : "already stored");
            }
        }
        catch (RpcException error) when (GatewayConnection.IsTransient(error))
        {
            cancellation.ThrowIfCancellationRequested();
            troubles.Add(GatewayConnection.Explain(error));
            _isGatewayAway = error.StatusCode == StatusCode.Unavailable;
        }
        catch (Exception error) when (error is not (OperationCanceledException or IOException) && !GatewayConnection.RefusesToken(error))
        {
            sighting.Rejection = GatewayConnection.Explain(error);
            sighting.Since = _time.GetTimestamp();
        }
    }

    [LoggerMessage(20, LogLevel.Information, "Recording {Recording} of study {Study}: {Outcome}")]
    private partial void LogUploaded(string recording, string study, string outcome);

    [LoggerMessage(21, LogLevel.Warning, "Something was not uploaded; {Note} says why")]
    private partial void LogRejected(string note);

    [LoggerMessage(22, LogLevel.Warning, "Uploads are held up and will be tried again: {Reason}")]
    private partial void LogPostponed(string reason);

    /// <summary>A recording for as long as it stays the same.</summary>
    private sealed class Sighting(string fingerprint, long since)
    {
        public string Fingerprint => fingerprint;

        public long Since { get; set; } = since;

        public bool IsUploaded { get; set; }

        public string? Rejection { get; set; }
    }
}
