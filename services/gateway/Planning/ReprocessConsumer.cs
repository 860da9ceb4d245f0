using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Gateway.Runs;
using MassTransit;

namespace Biomech.Gateway.Planning;

internal sealed class ReprocessConsumer(RunScheduler scheduler) : IConsumer<ReprocessRequested>
{
    public Task Consume(ConsumeContext<ReprocessRequested> context) => RunRecords.IsId(context.Message.RequestId)
        ? scheduler.OnReprocessRequestedAsync(context.Message, context.CancellationToken)
        : throw new BadInputException(RunRecords.IdRule);
}
