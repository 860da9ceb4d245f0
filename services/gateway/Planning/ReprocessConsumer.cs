using Biomech.Contracts.V1;
using Biomech.Gateway.Runs;
using MassTransit;

namespace Biomech.Gateway.Planning;

internal sealed class ReprocessConsumer(RunScheduler scheduler) : IConsumer<ReprocessRequested>
{
    public Task Consume(ConsumeContext<ReprocessRequested> context)
    {
        RunRecords.CheckId(context.Message.RequestId);
        return scheduler.OnReprocessRequestedAsync(context.Message, context.CancellationToken);
    }
}
