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
                Add("mean_force", trial);
                if (WhileHeld(trial) is { } held)
                {
                    Add("mean_held_force", held);
                }
            }

            void Add(string measure, Trial trial)
            {
                var window = TrialWindow.Of(trial, gauge, gauge, force, []);
                output.AddOutcome(trial.KeyOf(measure, gauge.Name, gauge.Unit), window.Measure(Enumerable.Average), window.Flags);
            }
        }

        return output;
    }

    /// <summary>The trial from its marked grasp to its marked placing, if it has both.</summary>
    private static Trial? WhileHeld(Trial trial) =>
        trial.MarksS.TryGetValue("grasp", out var graspS) && trial.MarksS.TryGetValue("placing", out var placingS) && graspS < placingS
            ? new Trial(trial) { MarksS = { ["onset"] = graspS, ["offset"] = placingS } }
            : null;
}
