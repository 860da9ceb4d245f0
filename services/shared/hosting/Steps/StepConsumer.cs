using Biomech.Contracts.V1;
using Biomech.Hosting.Bus;
using MassTransit;

namespace Biomech.Hosting.Steps;

/// <summary>Every worker's one consumer. The message is acknowledged only after the result is stored and announced.</summary>
internal sealed class StepConsumer(StepRunner runner) : IConsumer<RunStep>
{
    public async Task Consume(ConsumeContext<RunStep> context)
    {
        var job = context.Message;

        // Not the consume context itself, which would fail the job for an attempt that was given up and then repeated.
        var bus = context.ReceiveContext.PublishEndpointProvider;
        if (runner.Serves(job) && await runner.RunAsync(job, context.ReceiveContext.Redelivered, context.CancellationToken))
        {
            // Only a hint: waiting on a connection that has died would keep this consumer from ever taking another job.
            await bus.PublishHintAsync(new StepEnded { RunId = job.RunId, Key = job.Key }, context.CancellationToken);
        }
        else
        {
            await bus.PublishConfirmedAsync(new StepDeclined { RunId = job.RunId, Key = job.Key }, context.CancellationToken);
        }
    }
}
