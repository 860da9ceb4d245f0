using System.IO.Compression;
using Biomech.Gateway.Access;
using Biomech.Gateway.Runs;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;

namespace Biomech.Gateway.Api;

/// <summary>A run's files over plain HTTP: under <c>/v1</c> for scripts, and at the root for a signed-in browser.</summary>
internal static class FileRoutes
{
    // Reports need their own styles and nothing else, and must not act for whoever reads them.
    private const string ReportPolicy =
        "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; frame-ancestors 'none'";

    private static readonly FileExtensionContentTypeProvider ContentTypes = new();

    public static void MapRunFiles(this IEndpointRouteBuilder routes)
    {
        foreach (var prefix in new[] { "/v1", "" })
        {
            routes.MapGet($"{prefix}/runs/{{runId}}/files/{{**path}}", FileAsync);
            routes.MapGet($"{prefix}/runs/{{runId}}/files.zip", ArchiveAsync);
        }
    }

    private static async Task<IResult> FileAsync(
        HttpContext context, RunManager runs, string runId, string path, CancellationToken cancellation)
    {
        var export = await runs.ExportAsync(context.Caller, runId, path, cancellation);
        var file = await export.FindAsync(path, cancellation) ?? throw Refusal.NotFound("file", path);
        context.Response.Headers.ContentSecurityPolicy = ReportPolicy;
        return Results.Stream(file.OpenRead(cancellation), ContentTypes.TryGetContentType(path, out var type) ? type : null);
    }

    private static async Task<IResult> ArchiveAsync(
        HttpContext context, RunManager runs, string runId, bool? series, CancellationToken cancellation)
    {
        var export = await runs.ExportAsync(context.Caller, runId, "all files", cancellation);
        var archive = new ExportedFile($"{runId}.zip", async (stream, token) =>
        {
            using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
            await foreach (var file in export.FilesAsync(series == true, token))
            {
                using var entry = zip.CreateEntry(file.Path, CompressionLevel.Fastest).Open();
                await file.WriteAsync(entry, token);
            }
        });
        return Results.Stream(archive.OpenRead(cancellation), "application/zip", archive.Path);
    }
}
