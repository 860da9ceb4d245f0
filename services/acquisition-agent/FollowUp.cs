using Biomech.Contracts.V1;
using Grpc.Core;
using Microsoft.Extensions.Logging;

namespace Biomech.AcquisitionAgent;

/// <summary>Beside uploading, an agent holds its ledger to the gateway, fetches verdicts, and shows that it is alive.</summary>
internal sealed partial class FollowUp(
    GatewayConnection gateway, UploadLedger ledger, AgentOptions options, TimeProvider time, ILogger logger)
{
    private const int MostVerdictsAtOnce = 50;
    private const int MostRejections = 100;
    private const string UnlistedNote = "no-longer-listed";

    private static readonly TimeSpan ReportInterval = TimeSpan.FromMinutes(1);

    // Later uploads can change a verdict, as a calibration that comes after its trials does.
    private static readonly TimeSpan VerdictMayChangeFor = TimeSpan.FromDays(1);

    // The study's own run, which finds samples that came twice, follows the recording's within minutes.
    private static readonly TimeSpan VerdictIsWatchedFor = TimeSpan.FromMinutes(5);

    private long? _comparedAt;
    private long? _reportedAt;
    private ReportAgentRequest? _reported;

    /// <summary>A gateway that has been away may have come back from a backup.</summary>
    public void CompareSoon() => _comparedAt = null;

    /// <summary>Now and then, has whatever the gateway lacks, or has only in an older form, uploaded again.</summary>
    public async Task CompareAsync(IReadOnlyList<SiteStudy> studies, IEnumerable<Sighting> sightings, CancellationToken cancellation)
    {
        if (_comparedAt is { } last && time.GetElapsedTime(last).TotalSeconds < options.CompareSeconds)
        {
            return;
        }

        var uploaded = sightings.Where(sighting => sighting.Upload is not null).ToLookup(sighting => sighting.Study);
        foreach (var files in studies.GroupBy(study => study.Description.Name))
        {
            var held = (await HeldAsync(files.Key, cancellation)).ToDictionary(entry => entry.Id, StringComparer.OrdinalIgnoreCase);
            foreach (var sighting in uploaded[files.Key])
            {
                Compare(sighting, held.GetValueOrDefault(sighting.Id));
            }

            NoteUnlisted([.. files], held.Values);
        }

        _comparedAt = time.GetTimestamp();
    }

    /// <summary>The newest uploads first, since their patients may still be there.</summary>
    public async Task FetchVerdictsAsync(IEnumerable<Sighting> sightings, CancellationToken cancellation)
    {
        bool IsAwaited(LedgerEntry upload) => upload.Verdict is null || time.GetUtcNow() - upload.StoredAt < VerdictIsWatchedFor;
        var awaited = sightings.Where(sighting => sighting.Upload is { } upload && IsAwaited(upload))
            .OrderByDescending(sighting => sighting.Upload?.Verdict is null).ThenByDescending(sighting => sighting.Upload?.StoredAt)
            .Take(MostVerdictsAtOnce).ToList();
        foreach (var sighting in awaited)
        {
            try
            {
                await FetchVerdictAsync(sighting, cancellation);
            }
            catch (RpcException error) when (error.StatusCode == StatusCode.NotFound)
            {
                CompareSoon();
            }
        }
    }

    public async Task ReportAsync(IEnumerable<Rejection> rejections, CancellationToken cancellation)
    {
        // The machine's name and the folder stay here.
        var place = new ReportAgentRequest { Instance = $"{Environment.MachineName} {Path.GetFullPath(options.Folder)}" };
        var listed = rejections.Distinct().Take(MostRejections);
        var report = new ReportAgentRequest { Instance = place.ContentHash(), Rejections = { listed } };
        if (_reportedAt is not { } last || time.GetElapsedTime(last) >= ReportInterval || !report.Equals(_reported))
        {
            await gateway.Operations.ReportAgentAsync(report, cancellationToken: cancellation);
            _reported = report;
            _reportedAt = time.GetTimestamp();
        }
    }

    /// <summary>A folder that may only be read costs the site its notes, and holds up nothing.</summary>
    /// <param name="lines">None to remove the note.</param>
    public void WriteNote(string folder, string name, IReadOnlyList<string> lines)
    {
        var path = VerdictNotes.PathFor(folder, name);
        try
        {
            if (lines.Count == 0 && File.Exists(path))
            {
                File.Delete(path);
            }
            else if (lines.Count > 0 && !(File.Exists(path) && File.ReadLines(path).SequenceEqual(lines)))
            {
                File.WriteAllLines(path, lines);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            LogUnwritten(name, error.GetType().Name);
        }
    }

    private async Task<List<RecordingEntry>> HeldAsync(string study, CancellationToken cancellation)
    {
        try
        {
            return await gateway.RecordingsAsync(study, cancellation);
        }
        catch (RpcException error) when (error.StatusCode == StatusCode.NotFound)
        {
            return [];
        }
    }

    private void Compare(Sighting sighting, RecordingEntry? held)
    {
        if (sighting.Upload is not { } upload)
        {
            return;
        }

        if (held is null || held.StoredAt.ToDateTimeOffset() < upload.StoredAt)
        {
            LogLost(sighting.Id, sighting.Study);
            sighting.Upload = null;
        }
        else if (held.IsWithdrawn != (upload.Verdict == Verdict.Unspecified) || time.GetUtcNow() - upload.StoredAt < VerdictMayChangeFor)
        {
            sighting.Upload = upload with { Verdict = null };
        }
    }

    private void NoteUnlisted(List<SiteStudy> files, IEnumerable<RecordingEntry> held)
    {
        var listed = files.SelectMany(file => file.Ids).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var unlisted = held.Where(entry => !entry.IsWithdrawn && !listed.Contains(entry.Id))
            .Where(entry => ledger.Find(entry.Study, entry.Id) is not null)
            .Select(entry => entry.Id).ToList();
        const string advice = "These were uploaded from here, and no study file lists them now. They still count in the study. "
            + "If one was a mistake, or now has another id, use 'biomech withdraw'.";
        WriteNote(files[0].Folder, UnlistedNote, unlisted.Count == 0 ? [] : [advice, .. unlisted]);
    }

    private async Task FetchVerdictAsync(Sighting sighting, CancellationToken cancellation)
    {
        var request = new GetVerdictRequest { Study = sighting.Study, Recording = sighting.Id };
        var verdict = await gateway.Studies.GetVerdictAsync(request, cancellationToken: cancellation);
        if (!verdict.IsPending && sighting.Upload is { } upload)
        {
            WriteNote(sighting.Folder, sighting.Id, [.. VerdictNotes.Lines(sighting.Id, verdict, upload.Warnings)]);
            if (upload.Verdict != verdict.Verdict)
            {
                sighting.Upload = upload with { Verdict = verdict.Verdict };
                ledger.Save(sighting.Recording.Facts, sighting.Upload);
            }
        }
    }

    [LoggerMessage(23, LogLevel.Warning, "The gateway no longer has recording {Recording} of study {Study} as sent, so it is sent again")]
    private partial void LogLost(string recording, string study);

    [LoggerMessage(24, LogLevel.Warning, "The verdict on {Recording} cannot be written beside it ({Cause})")]
    private partial void LogUnwritten(string recording, string cause);
}
