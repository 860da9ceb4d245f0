using Biomech.Contracts.V1;
using MassTransit;

namespace Biomech.Gateway.Planning;

internal sealed class PlannerConsumer(Planner planner) : IConsumer<RunChanged>, IConsumer<StepEnded>, IConsumer<StepDeclined>
{
    public Task Consume(ConsumeContext<RunChanged> context) => planner.OnRunChangedAsync(context.Message.RunId, context.CancellationToken);

    public Task Consume(ConsumeContext<StepEnded> context) => planner.OnStepEndedAsync(context.Message, context.CancellationToken);

    public Task Consume(ConsumeContext<StepDeclined> context) => planner.OnStepDeclinedAsync(context.Message, context.CancellationToken);
}
