using System.Diagnostics;
using Biomech.Contracts.V1;
using Biomech.Gateway.Runs;
using Biomech.Hosting.Storage;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Gateway.Studies;

/// <summary>A study's document, which tells whether its results are up to date.</summary>
internal static class StudyRecords
{
    public const string LocalReason = "biomech run";

    /// <param name="site">Whose recording changed, or null for a change of the study itself.</param>
    public static Task NoteChangeAsync(IStore store, string name, string? site, DateTimeOffset now, CancellationToken cancellation) =>
        Stored.Studies.UpdateAsync(
            store,
            name,
            study =>
            {
                study ??= new Study { Name = name };
                if (site is not null && !study.Sites.Contains(site))
                {
                    study.Sites.Add(site);
                }

                // A study that is defined before its first upload has nothing to analyse.
                if (study.Sites.Count == 0)
                {
                    return study;
                }

                if (!study.AwaitsRun)
                {
                    study.WaitingSince = now.ToTimestamp();
                }

                study.Changes++;
                study.ChangedAt = now.ToTimestamp();
                study.TraceParent = Activity.Current?.Id ?? "";
                return study;
            },
            cancellation);

    /// <summary>Makes a run its study's latest, unless it has no plan or another has followed it.</summary>
    public static Task NoteRunAsync(IStore store, Run run, long coveredChanges, CancellationToken cancellation) =>
        Stored.Studies.UpdateAsync(
            store,
            run.Study,
            study =>
            {
                if (study is null)
                {
                    return null;
                }

                if (run is { Plan: not null, IsPartial: false } && study.LatestRunId == run.PreviousRunId)
                {
                    study.LatestRunId = run.Id;
                }

                study.PlannedChanges = Math.Max(study.PlannedChanges, coveredChanges);
                study.WaitingSince = study.ChangedAt;

                return study;
            },
            cancellation);

    /// <summary>Stores a run that was planned from files, so that a gateway on the same store can show it and build on it.</summary>
    public static async Task<Run> StartLocalRunAsync(
        IStore store, RunPlan plan, IEnumerable<string> sites, DateTimeOffset now, CancellationToken cancellation)
    {
        var study = await Stored.Studies.FindAsync(store, plan.Study, cancellation) ?? new Study { Name = plan.Study };
        var run = new Run { Id = RunRecords.NewId(now), Reason = LocalReason, PreviousRunId = study.LatestRunId };
        await RunRecords.CreateAsync(store, run, plan, now, cancellation);
        study.Sites.Add([.. sites.Except(study.Sites)]);
        study.LatestRunId = run.Id;
        await Stored.Studies.UpdateAsync(store, study.Name, _ => study, cancellation);
        return run;
    }
}
