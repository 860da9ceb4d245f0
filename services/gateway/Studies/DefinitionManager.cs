using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Gateway.Access;
using Biomech.Gateway.Planning;
using Biomech.Gateway.Uploads;
using Biomech.Hosting.Storage;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace Biomech.Gateway.Studies;

/// <summary>Lets analysts set what a study is, and read how that has changed.</summary>
internal sealed class DefinitionManager(IStore store, RunScheduler scheduler, AuditTrail audit, TimeProvider time)
{
    /// <summary>Newest first.</summary>
    public async Task<List<DefinitionVersion>> ListAsync(Caller caller, string study, CancellationToken cancellation)
    {
        caller.RequireAnalyst(study);
        return await Definitions.ListAsync(store, study, cancellation).Reverse().ToListAsync(cancellation);
    }

    public async Task<DefineStudyResponse> DefineAsync(Caller caller, DefineStudyRequest request, CancellationToken cancellation)
    {
        var definition = request.Definition ?? new StudyDefinition();
        caller.RequireAnalyst(definition.Study);
        Check(definition);
        var entries = await Stored.Recordings.ListAsync(store, definition.Study, cancellation).Where(entry => !entry.IsWithdrawn)
            .ToListAsync(cancellation);
        RequireEverySite(definition, entries);

        var version = await Definitions.NewestAsync(store, definition.Study, cancellation);
        if (!definition.HasIsClosed)
        {
            definition.IsClosed = version?.Definition.IsClosed ?? false;
        }

        var onlyOpensOrCloses = version is not null && definition.IsClosed != version.Definition.IsClosed
            && definition.Equals(new StudyDefinition(version.Definition) { IsClosed = definition.IsClosed });
        if (!definition.Equals(version?.Definition))
        {
            version = await AddAsync(caller, request, version?.Number ?? 0, cancellation);
        }

        await StudyRecords.NoteChangeAsync(store, definition.Study, site: null, time.GetUtcNow(), CancellationToken.None);
        var warnings = onlyOpensOrCloses ? [] : await WarningsAsync(definition, entries, cancellation);
        return new DefineStudyResponse { Version = version, Warnings = { warnings } };
    }

    private static void Check(StudyDefinition definition)
    {
        var layers = definition.Protocols.Select(protocol => protocol.Analysis).Append(definition.Analysis);
        var fault = definition switch
        {
            _ when !UploadManifest.IsName(definition.Study) => "give the study's name.",
            _ when !definition.Sites.All(UploadManifest.IsName) => "a site has no name.",
            _ when definition.Protocols.Any(protocol => protocol.Name == "") => "a protocol has no name.",
            _ when definition.Protocols.DistinctBy(protocol => protocol.Name).Count() < definition.Protocols.Count =>
                "two protocols have one name.",
            _ => layers.SelectMany(SettingLimits.Violations).FirstOrDefault(),
        };
        if (fault is not null)
        {
            throw new BadInputException($"The definition was refused: {fault}");
        }
    }

    private static void RequireEverySite(StudyDefinition definition, List<RecordingEntry> entries)
    {
        if (definition.Sites.Count > 0 && entries.Find(entry => !definition.Sites.Contains(entry.Site)) is { } stray)
        {
            throw new BadInputException(
                $"Site '{stray.Site}' has recordings in the study, such as '{stray.Id}'; list it under 'sites', or withdraw them first.");
        }
    }

    private async Task<DefinitionVersion> AddAsync(Caller caller, DefineStudyRequest request, int newest, CancellationToken cancellation)
    {
        var version = new DefinitionVersion
        {
            Number = newest + 1,
            Definition = request.Definition,
            Author = caller.Name,
            MadeAt = time.GetUtcNow().ToTimestamp(),
            Note = request.Note,
        };
        if (!request.HasBasedOn || request.BasedOn == newest)
        {
            await audit.AddAsync(caller.Name, "define", version.Definition.Study, $"version {version.Number}", cancellation);
            if (await Definitions.TryAddAsync(store, version, cancellation))
            {
                return version;
            }
        }

        throw Refusal.Of(StatusCode.FailedPrecondition, "Someone has changed the definition meanwhile; make your change in the newest.");
    }

    private async Task<List<string>> WarningsAsync(StudyDefinition definition, List<RecordingEntry> entries, CancellationToken cancellation)
    {
        var bySite = new List<(string Site, string Warning)>();
        foreach (var entry in entries)
        {
            var recording = await store.LoadMessageAsync<Recording>(entry.Revision, cancellation);
            bySite.AddRange(HeldSettings.WarningsFor(recording, definition).Select(warning => (entry.Site, warning)));
        }

        var warnings = bySite.CountBy(found => found)
            .Select(counted => $"{counted.Value} recording(s) of {counted.Key.Site}: {counted.Key.Warning}").ToList();
        var last = await scheduler.LastPlanAsync(await Stored.Studies.FindAsync(store, definition.Study, cancellation), cancellation);
        if (last.OverriddenPaths.ToList() is [_, ..] overridden)
        {
            warnings.Add(
                $"Settings from requests to reprocess still win over the definition: {HeldSettings.Listed(overridden)}. "
                + "'biomech reprocess --reset' drops them.");
        }

        return warnings;
    }
}
