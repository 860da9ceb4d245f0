using Biomech.Contracts.V1;

namespace Biomech.Cli.Terminal;

internal static class RunSummary
{
    private const int MostWarnings = 25;

    /// <summary>Prints an ended run's warnings and failures, and returns its exit code.</summary>
    public static int Print(TextWriter messages, Run run, IReadOnlyList<StepState> steps)
    {
        var warnings = steps.SelectMany(step => step.Warnings.Select(warning => $"{step.Subject}: {warning}")).Distinct().ToList();
        Printing.Warnings(messages, warnings.Take(MostWarnings));
        if (warnings.Count > MostWarnings)
        {
            messages.WriteLine($"{warnings.Count - MostWarnings} more warnings are in the report and in run.json.");
        }

        foreach (var step in steps.Where(step => step.Status == StepStatus.Failed))
        {
            messages.WriteLine(Printing.Plain($"failed: {step.Subject}: {step.Step}: {step.Error}"));
        }

        messages.WriteLine(run.Status switch
        {
            RunStatus.Refused => Printing.Plain($"error: {run.Error}"),
            RunStatus.Cancelled => "The run was cancelled.",
            _ => $"Steps: {ProgressDisplay.Summary(run.Progress)}.",
        });
        return run.Status == RunStatus.Finished && run.Progress.All(service => service.Failed == 0) ? ExitCodes.Done : ExitCodes.Failed;
    }
}
