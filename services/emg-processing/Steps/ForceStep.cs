using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.EmgProcessing.Activity;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;

namespace Biomech.EmgProcessing.Steps;

internal sealed class ForceStep : IStep
{
    public StepDefinition Definition => EmgProcessingSteps.Force;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var output = new StepOutput { Methods = { "Each gauge's force was averaged from the movement's onset to its offset." } };
        foreach (var gauge in context.Recording.Signals)
        {
            var force = await context.Store.LoadChannelAsync(gauge, cancellation);
            void AddMean(Measure measure, Trial trial)
            {
                var window = TrialWindow.Of(trial, gauge, gauge, force, []);
                output.AddOutcome(measure.In(gauge.Unit), trial.PlaceOf(gauge.Name), window.Mean, window.Flags);
            }

            foreach (var trial in context.Trials.Where(trial => !trial.IsCalibration))
            {
                AddMean(ForceMeasures.MeanForce, trial);
                if (WhileHeld(trial) is { } held)
                {
                    AddMean(ForceMeasures.MeanHeldForce, held);
                }
            }
        }

        return output;
    }

    /// <summary>The trial from its marked grasp to its marked placing, if it has both.</summary>
    private static Trial? WhileHeld(Trial trial)
    {
        if (trial.MarksS.TryGetValue(TrialMarks.Grasp, out var graspS)
            && trial.MarksS.TryGetValue(TrialMarks.Placing, out var placingS)
            && graspS < placingS)
        {
            return new Trial(trial) { MarksS = { [TrialMarks.Onset] = graspS, [TrialMarks.Offset] = placingS } };
        }

        return null;
    }
}
