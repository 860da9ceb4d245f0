using Biomech.Contracts.V1;
using Biomech.Gateway.Runs;
using Biomech.Hosting.Storage;

namespace Biomech.Gateway.Planning;

/// <summary>The plan and the steps of the run that a new one builds on.</summary>
internal sealed record FinishedRun(RunPlan Plan, IReadOnlyList<StepState> Steps)
{
    /// <summary>The nearest finished run before this one, if there is any.</summary>
    public static async Task<FinishedRun?> BeforeAsync(IStore store, Run run, CancellationToken cancellation)
    {
        if (await RunQueries.FindBackAsync(store, run.PreviousRunId, [RunStatus.Finished], cancellation) is not { } last)
        {
            return null;
        }

        var plan = await store.LoadMessageAsync<RunPlan>(last.Plan, cancellation);
        return new FinishedRun(plan, await RunQueries.StepsAsync(store, last, cancellation));
    }
}
