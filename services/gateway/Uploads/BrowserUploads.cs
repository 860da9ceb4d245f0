using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Formats.Export;
using Biomech.Formats.Studies;
using Biomech.Gateway.Access;
using Biomech.Hosting.Storage;
using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Options;

namespace Biomech.Gateway.Uploads;

/// <summary>Decodes a study's files as they come from a browser, and then discards them.</summary>
internal sealed class BrowserUploads(UploadManager uploads, IOptions<GatewayOptions> options)
{
    /// <summary>The study's name, and what became of each recording.</summary>
    public async Task<(string Study, List<(string Id, bool IsStored, string Outcome)> Recordings)> ReceiveAsync(
        Caller caller, IEnumerable<IFormFile> files, CancellationToken cancellation)
    {
        if (caller.Role == Role.Analyst)
        {
            throw Refusal.Of(StatusCode.PermissionDenied, "Uploading needs a site's token, or an admin's.");
        }

        var work = Path.GetFullPath(Path.Combine(options.Value.WorkFolder, "uploads", Path.GetRandomFileName()));
        var root = Directory.CreateDirectory(Path.Combine(work, "files")).FullName;
        string Plain(string message) => message.Replace(root + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
        try
        {
            var study = StudyFile.ReadUsable(await SaveAsync(files, root, cancellation), confinedTo: root);
            var outcomes = study.Rejected.Select(rejected => (rejected.Id, IsStored: false, Outcome: Plain(rejected.Reason))).ToList();
            outcomes.AddRange(study.Incomplete.Select(waiting => (waiting.Id, false, $"Left out: {waiting.Reason}")));
            outcomes.AddRange(study.UnmatchedFiles.Select(path => (path, false, "It fits no pattern.")));
            foreach (var description in study.Recordings)
            {
                try
                {
                    var sent = await StoreAsync(caller, description, new ChunkFolder(Path.Combine(work, "chunks")), cancellation);
                    var outcome = sent.IsNew ? "Stored." : "Already stored.";
                    outcomes.Add((description.Facts.Id, true, string.Join(' ', sent.Warnings.Prepend(outcome))));
                }
                catch (Exception error) when (Refusal.StatusOf(error) is { } status)
                {
                    outcomes.Add((description.Facts.Id, false, Plain(status.Detail)));
                }
            }

            return (study.Name, outcomes);
        }
        catch (BadInputException error)
        {
            throw new BadInputException(Plain(error.Message));
        }
        finally
        {
            Directory.Delete(work, recursive: true);
        }
    }

    /// <summary>Returns the path of the study file.</summary>
    private static async Task<string> SaveAsync(IEnumerable<IFormFile> files, string root, CancellationToken cancellation)
    {
        var saved = new List<string>();
        foreach (var file in files.Where(file => file.FileName != ""))
        {
            var path = Path.Combine(root, file.FileName.Replace('\\', '/'));
            try
            {
                if (!OutputPaths.IsInside(root, path))
                {
                    throw new ArgumentException(path);
                }

                new FileInfo(path).Directory?.Create();
                await using var copy = new FileStream(path, FileMode.CreateNew);
                await file.CopyToAsync(copy, cancellation);
            }
            catch (Exception error) when (error is ArgumentException or PathTooLongException || (error is IOException && Path.Exists(path)))
            {
                throw new BadInputException(
                    $"'{file.FileName}' is not a usable name, or was chosen twice; choose the study's folder again.");
            }

            saved.Add(path);
        }

        var studyFiles = StudyFile.Find(saved);
        if (studyFiles is [var only])
        {
            return only;
        }

        throw new BadInputException(
            $"The upload holds {studyFiles.Count} files named {StudyFile.FileName}; choose one study's folder.");
    }

    private async Task<FinishUploadResponse> StoreAsync(
        Caller caller, RecordingDescription description, ChunkFolder staging, CancellationToken cancellation)
    {
        caller.RequireUploader(description.Facts.Study, description.Facts.Participant.Site);
        var decoded = await RecordingDecoder.DecodeAsync(description, channels => staging.SaveAsync(channels, cancellation));
        var upload = await uploads.AdmitAsync(caller, RecordingDecoder.Describe(description, decoded), staging, cancellation);
        return await uploads.FinishAsync(caller, upload, CancellationToken.None);
    }
}
