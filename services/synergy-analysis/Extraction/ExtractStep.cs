using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.SynergyAnalysis.Extraction;

internal sealed class ExtractStep : IStep
{
    public StepDefinition Definition => SynergyAnalysisSteps.Extract;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var (settings, earlier) = (context.Settings.SynergyAnalysis, await context.OutputOfAsync(EmgProcessingSteps.Cycles, cancellation));
        var (cycles, output, details) = (earlier.DetailsAs<CycleDetails>(), new StepOutput(), new SynergyDetails());
        foreach (var (task, signal) in cycles.Tasks.Zip(earlier.Signals))
        {
            var values = await context.Store.LoadAsync(signal, cancellation);
            if (TaskEnvelopes.Of(task, signal, values, cycles.Channels, settings, output) is { } envelopes)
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
