using System.Diagnostics.Metrics;
using Biomech.Gateway.Runs;
using Biomech.Hosting;
using Biomech.Hosting.Bus;
using Biomech.Hosting.Storage;

namespace Biomech.Gateway.Operations;

/// <summary>The figures that alerts watch. Every gateway reports the same ones, so that they outlast any.</summary>
internal sealed class OperationsMetrics(IMeterFactory meters, IStore store, ErrorQueues queues, OperationsManager operations)
{
    public const double EverySeconds = 30;

    private readonly Gauge<int> _backlog = meters.Create(Telemetry.Name)
        .CreateGauge<int>("biomech.backlog.steps", "{step}", "Steps that wait for a worker or are being computed.");

    private readonly Gauge<int> _silentAgents = meters.Create(Telemetry.Name)
        .CreateGauge<int>("biomech.agents.silent", "{agent}", "Agents that have not reported for half an hour.");

    private readonly Gauge<int> _parked = meters.Create(Telemetry.Name)
        .CreateGauge<int>("biomech.parked.messages", "{message}", "Messages in the error queues.");

    public async Task MeasureAsync(CancellationToken cancellation)
    {
        if (!_backlog.Enabled)
        {
            return;
        }

        foreach (var service in await RunQueries.BacklogAsync(store, cancellation))
        {
            _backlog.Record(service.Queued, KeyValuePair.Create<string, object?>("biomech.service", service.Service));
        }

        var agents = OperationsManager.Agents.ListAsync(store, group: null, cancellation);
        _silentAgents.Record(await agents.CountAsync(operations.IsSilent, cancellation));
        _parked.Record((await queues.ListAsync(cancellation)).Sum(queue => queue.Messages));
    }
}
