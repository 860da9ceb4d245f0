using System.Diagnostics;
using System.Diagnostics.Metrics;
using Biomech.Contracts.V1;

namespace Biomech.Hosting;

/// <summary>Our own spans and metrics. They carry step names, keys and run ids: never samples, credentials or users' text.</summary>
public static class Telemetry
{
    public const string Name = "Biomech";

    public static ActivitySource Source { get; } = new(Name);

    private static readonly Meter Meter = new(Name);
    private static readonly Histogram<double> QueueWait = Meter.CreateHistogram<double>(
        "biomech.step.queue_wait", "s", "From queued to started.");
    private static readonly Histogram<double> Duration = Meter.CreateHistogram<double>(
        "biomech.step.duration", "s", "From started to stored.");
    private static readonly Counter<long> Failures = Meter.CreateCounter<long>("biomech.step.failures", "{step}", "Steps that failed.");

    public static Activity? StartStep(RunStep job, DateTimeOffset now)
    {
        QueueWait.Record(Math.Max(0, (now - (job.QueuedAt?.ToDateTimeOffset() ?? now)).TotalSeconds), Tag(job.Step));
        return Source.StartActivity(job.Step)?.SetTag("biomech.run", job.RunId).SetTag("biomech.key", job.Key);
    }

    public static void EndStep(Activity? activity, StepResult result)
    {
        Duration.Record(result.Seconds, Tag(result.Step));
        if (result.Output is null)
        {
            Failures.Add(1, Tag(result.Step));
            activity?.SetStatus(ActivityStatusCode.Error);
        }
    }

    private static KeyValuePair<string, object?> Tag(string step) => new("biomech.step", step);
}
