using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Grpc.Core;

namespace Biomech.Gateway.Studies;

/// <summary>Every version of each study's definition. None is ever changed.</summary>
internal static class Definitions
{
    private static readonly MessageSet<DefinitionVersion> Versions = new("definitions", version => version.Definition.Study);

    /// <summary>Oldest first.</summary>
    public static IAsyncEnumerable<DefinitionVersion> ListAsync(IStore store, string study, CancellationToken cancellation) =>
        Versions.ListAsync(store, study, cancellation);

    /// <summary>Null for a study that is left to its sites' files.</summary>
    public static async Task<DefinitionVersion?> NewestAsync(IStore store, string study, CancellationToken cancellation) =>
        await ListAsync(store, study, cancellation).LastOrDefaultAsync(cancellation);

    /// <summary>False when someone else has just stored a version of that number.</summary>
    public static Task<bool> TryAddAsync(IStore store, DefinitionVersion version, CancellationToken cancellation) =>
        Versions.InsertAsync(store, Stored.RecordingId(version.Definition.Study, $"{version.Number:D9}"), version, cancellation);

    /// <summary>Refuses a new or changed recording that the study does not take.</summary>
    public static void RequireOpenTo(this StudyDefinition definition, string site)
    {
        if (definition.IsClosed)
        {
            throw Refusal.Of(
                StatusCode.FailedPrecondition, $"Study '{definition.Study}' is closed to uploads; ask its analyst to open it.");
        }

        if (definition.Sites.Count > 0 && !definition.Sites.Contains(site))
        {
            throw Refusal.Of(
                StatusCode.FailedPrecondition,
                $"Site '{site}' does not take part in study '{definition.Study}'; check its spelling, or ask the analyst to add it.");
        }
    }
}
