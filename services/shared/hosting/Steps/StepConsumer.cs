using Biomech.Contracts.V1;
using MassTransit;

namespace Biomech.Hosting.Steps;

/// <summary>Every worker's one consumer. The message is acknowledged only after the result is stored and announced.</summary>
internal sealed class StepConsumer(StepRunner runner) : IConsumer<RunStep>
{
    public async Task Consume(ConsumeContext<RunStep> context)
    {
        var job = context.Message;
        if (runner.Serves(job) && await runner.RunAsync(job, context.ReceiveContext.Redelivered, context.CancellationToken))
        {
            await context.Publish(new StepEnded { RunId = job.RunId, Key = job.Key });
        }
        else
        {
            await context.Publish(new StepDeclined { RunId = job.RunId, Key = job.Key });
        }
    }
}
