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
    private readonly FollowUp _followUp;
    private Dictionary<(string StudyFile, string Id), Sighting> _sightings = [];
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
        _followUp = new FollowUp(gateway, _ledger, _options, time, logger);
    }

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
        Task.FromResult(_trouble is { } trouble ? HealthCheckResult.Unhealthy(trouble) : HealthCheckResult.Healthy());

    /// <summary>One look at the folder. A fault that may pass is left for the next.</summary>
    public async Task ScanAsync(CancellationToken cancellation)
    {
        var findings = new ScanFindings();
        _isGatewayAway = false;
        try
        {
            var studies = SiteFolder.Read(_options.Folder, findings);

            // All are sighted first, so that each settles while the others are uploaded.
            var sighted = studies.SelectMany(study => study.Description.Recordings, Sight).ToDictionary();
            if (_sightings.Keys.Except(sighted.Keys).Any())
            {
                _followUp.CompareSoon();
            }

            _sightings = sighted;
            await AskAsync(() => _followUp.CompareAsync(studies, _sightings.Values, cancellation), findings);
            await OfferAllAsync(studies, findings, cancellation);
            await AskAsync(() => _followUp.FetchVerdictsAsync(_sightings.Values, cancellation), findings);
            RejectionNotes.Update(findings.Notes, findings.Folders).ForEach(LogRejected);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            findings.Troubles.Add(error.Message);
            findings.Rejections.Add(new() { Reason = "The watched folder cannot be read or written. The agent's log says more." });
        }

        await AskAsync(() => _followUp.ReportAsync(findings.Rejections, cancellation), findings);
        cancellation.ThrowIfCancellationRequested();
        if (findings.Troubles is [var trouble, ..] && trouble != _trouble)
        {
            LogPostponed(trouble);
        }

        _trouble = findings.Troubles.FirstOrDefault();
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

    private ((string, string) Key, Sighting Sighting) Sight(SiteStudy study, RecordingDescription recording)
    {
        var key = (study.Path, recording.Facts.Id);
        var fingerprint = UploadLedger.FingerprintOf(recording);
        if (_sightings.TryGetValue(key, out var known) && known.Fingerprint == fingerprint)
        {
            return (key, known);
        }

        var upload = _ledger.Find(recording.Facts.Study, recording.Facts.Id);
        var sighting = new Sighting(recording, fingerprint, _time.GetTimestamp());
        sighting.Upload = upload?.Fingerprint == fingerprint ? upload : null;
        if (sighting.Upload is null)
        {
            // An earlier verdict was on other files.
            _followUp.WriteNote(sighting.Folder, sighting.Id, lines: []);
        }

        return (key, sighting);
    }

    /// <summary>For a call that can wait until the next scan, and that an earlier release's gateway may not know.</summary>
    private async Task AskAsync(Func<Task> call, ScanFindings findings)
    {
        try
        {
            await (_isGatewayAway ? Task.CompletedTask : call());
        }
        catch (RpcException error)
        {
            if (error.StatusCode != StatusCode.Unimplemented)
            {
                _followUp.CompareSoon();
                findings.Troubles.Add(GatewayConnection.Explain(error));
            }
        }
    }

    private async Task OfferAllAsync(List<SiteStudy> studies, ScanFindings findings, CancellationToken cancellation)
    {
        // As at the gateway, an id's letter case does not count.
        var filesById = _sightings.ToLookup(seen => (seen.Value.Study, seen.Value.Id.ToLowerInvariant()), seen => seen.Key.StudyFile);
        var followedUpAt = _time.GetTimestamp();
        try
        {
            foreach (var sighting in _sightings.Values)
            {
                findings.Folders.Add(sighting.Folder);
                var studyFiles = filesById[(sighting.Study, sighting.Id.ToLowerInvariant())].ToList();
                await OfferUnlessAmbiguousAsync(sighting, studyFiles, findings, cancellation);

                // A long backlog must not hold up the verdicts on what has gone.
                if (_time.GetElapsedTime(followedUpAt).TotalSeconds > _options.PollSeconds)
                {
                    await AskAsync(() => _followUp.FetchVerdictsAsync(_sightings.Values, cancellation), findings);
                    await AskAsync(() => _followUp.ReportAsync(findings.Rejections, cancellation), findings);
                    followedUpAt = _time.GetTimestamp();
                }
            }
        }
        catch (RpcException error) when (GatewayConnection.RefusesToken(error))
        {
            var reason = GatewayConnection.Explain(error);
            findings.Troubles.Add(reason);
            studies.ForEach(study => findings.Reject(study.Folder, study.Description.Name, Path.GetFileName(study.Path), reason, reason));
        }
    }

    /// <param name="studyFiles">All that use its id. Uploading each one's recording would replace the other's.</param>
    private async Task OfferUnlessAmbiguousAsync(
        Sighting sighting, List<string> studyFiles, ScanFindings findings, CancellationToken cancellation)
    {
        if (studyFiles.Count > 1 && sighting.Upload is null)
        {
            var reason = $"the id '{sighting.Id}' is used in {string.Join(" and in ", studyFiles)}; give each recording of study "
                + $"'{sighting.Study}' its own id, such as '{sighting.Recording.Facts.Participant.Id}-{sighting.Id}'.";
            findings.Reject(sighting.Folder, sighting.Study, sighting.Id, reason, "Its id is used in more than one of the site's folders.");
            return;
        }

        await OfferAsync(sighting, findings, cancellation);
        if (sighting.Rejection is { } error)
        {
            var reason = GatewayConnection.Explain(error);
            var summary = error is RpcException ? reason : $"Its files cannot be read. {ScanFindings.SeeNote}";
            findings.Reject(sighting.Folder, sighting.Study, sighting.Id, reason, summary);
        }
    }

    private async Task OfferAsync(Sighting sighting, ScanFindings findings, CancellationToken cancellation)
    {
        // A file that a recorder held shut, or a limit that ops have since raised, deserves another try now and then.
        var waitedS = _time.GetElapsedTime(sighting.Since).TotalSeconds;
        var dueS = sighting.Rejection is null ? _options.SettleSeconds : RetryRejectedSeconds;
        if (sighting.Upload is not null || waitedS < dueS || _isGatewayAway)
        {
            return;
        }

        try
        {
            if (await _uploader.UploadAsync(sighting.Recording, sighting.Fingerprint, cancellation) is { } sent)
            {
                sighting.Upload = new LedgerEntry(sighting.Fingerprint, sent.Entry.StoredAt.ToDateTimeOffset(), [.. sent.Warnings]);
                sighting.Rejection = null;
                _ledger.Save(sighting.Recording.Facts, sighting.Upload);
                LogUploaded(sighting.Id, sighting.Study, sent.IsNew ? "stored" : "already stored");
            }
        }
        catch (RpcException error) when (GatewayConnection.IsTransient(error))
        {
            cancellation.ThrowIfCancellationRequested();
            findings.Troubles.Add(GatewayConnection.Explain(error));
            findings.Rejections.Add(new() { Study = sighting.Study, Recording = sighting.Id, Reason = findings.Troubles[^1] });
            _isGatewayAway = error.StatusCode == StatusCode.Unavailable;
            _followUp.CompareSoon();
        }
        catch (Exception error) when (error is not (OperationCanceledException or IOException) && !GatewayConnection.RefusesToken(error))
        {
            sighting.Rejection = error;
            sighting.Since = _time.GetTimestamp();
        }
    }

    [LoggerMessage(20, LogLevel.Information, "Recording {Recording} of study {Study}: {Outcome}")]
    private partial void LogUploaded(string recording, string study, string outcome);

    [LoggerMessage(21, LogLevel.Warning, "Something was not uploaded; {Note} says why")]
    private partial void LogRejected(string note);

    [LoggerMessage(22, LogLevel.Warning, "Uploads are held up and will be tried again: {Reason}")]
    private partial void LogPostponed(string reason);
}
