using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.SynergyAnalysis.Extraction;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.SynergyAnalysis.Steps;

internal sealed class ExtractStep : IStep
{
    public StepDefinition Definition => SynergyAnalysisSteps.Extract;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var settings = context.Settings.SynergyAnalysis;
        var earlier = await context.OutputOfAsync(EmgProcessingSteps.Cycles, cancellation);
        var cycles = earlier.DetailsAs<CycleDetails>();
        var output = new StepOutput();
        var details = new SynergyDetails();
        foreach (var (task, signal) in cycles.Tasks.Zip(earlier.Signals))
        {
            var values = await context.Store.LoadAsync(signal, cancellation);
            var (envelopes, warnings) = TaskEnvelopes.Of(task, signal, values, cycles.Channels, settings);
            output.Warn(warnings);
            if (envelopes is not null)
            {
                details.Tasks.Add(TaskExtraction.Run(envelopes, settings, context.Threads, cancellation));
            }
        }

        if (details.Tasks.Count > 0)
        {
            ExtractionFindings.AddTo(output, details, settings);
            output.Methods.Add(ExtractionFindings.Method(settings, cycles));
        }

        output.Details = Any.Pack(details);
        return output;
    }
}
