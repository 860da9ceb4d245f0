using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Gateway.Runs;
using Biomech.Hosting.Storage;

namespace Biomech.Gateway.Studies;

/// <summary>What the analysis made of one recording, as soon as its own steps have ended.</summary>
internal sealed class Verdicts(IStore store, StudyManager studies, RunManager runs)
{
    public async Task<GetVerdictResponse> GetAsync(Caller caller, string study, string id, CancellationToken cancellation)
    {
        var entry = await studies.GetRecordingAsync(caller, study, id, cancellation);
        if (entry.Withdrawal is { } withdrawal)
        {
            return new GetVerdictResponse { Warnings = { $"It is left out of the study: {withdrawal.Description}" } };
        }

        var steps = await StepsAsync(caller, entry, cancellation);
        var verdict = new GetVerdictResponse { IsPending = steps.Count == 0 };
        foreach (var step in steps.Where(step => step is { Output: not null, Service: not ServiceNames.Report }))
        {
            var output = await store.LoadFieldsAsync<StepOutput>(step.Output, [StepOutput.QualityFieldNumber], cancellation);
            verdict.Checks.Add(output.Quality);
        }

        bool RepeatsACheck(string warning) => verdict.Checks.Any(check => warning.Contains(check.Finding, StringComparison.Ordinal));
        verdict.Warnings.Add(steps.SelectMany(step => step.Warnings).Where(warning => !RepeatsACheck(warning)).Distinct());
        verdict.Errors.Add(steps.Where(step => step.Status == StepStatus.Failed).Select(step => step.Error).Distinct());
        verdict.Verdict = steps.Select(step => step.OverallVerdict).DefaultIfEmpty().Max();
        return verdict;
    }

    /// <summary>From the study's last run, which also knows the other recordings, if it has this one as it is now.</summary>
    private async Task<List<StepState>> StepsAsync(Caller caller, RecordingEntry entry, CancellationToken cancellation)
    {
        var (last, steps) = await runs.LastFinishedAsync(caller, entry.Study, cancellation);
        var inStudy = steps.Where(step => step.Recording == entry.Id).ToList();
        var isCurrent = last is not null && inStudy.Count > 0 && last.CreatedAt >= (entry.ChangedAt ?? entry.StoredAt);
        if (isCurrent)
        {
            return inStudy;
        }

        return await Stored.Runs.FindAsync(store, entry.OwnRunId, cancellation) is { Status: RunStatus.Finished } own
            ? [.. (await RunQueries.StepsAsync(store, own, cancellation)).Where(step => step.Recording == entry.Id)]
            : [];
    }
}
