using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;

namespace Biomech.EmgProcessing.Activity;

internal sealed class ForceStep : IStep
{
    public StepDefinition Definition => EmgProcessingSteps.Force;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var output = new StepOutput { Methods = { "Each gauge's force was averaged from the movement's onset to its offset." } };
        foreach (var gauge in context.Recording.Signals)
        {
            var force = (await context.Store.LoadAsync(gauge, cancellation))[0];
            foreach (var trial in context.Trials.Where(trial => !trial.IsCalibration))
            {
                var window = TrialWindow.Of(trial, gauge, gauge, force, []);
                output.AddOutcome(trial.KeyOf("mean_force", gauge.Name, gauge.Unit), window.Measure(Enumerable.Average), window.Flags);
            }
        }

        return output;
    }
}
