using System.ComponentModel.DataAnnotations;

namespace Biomech.Hosting.Steps;

/// <summary>The <c>Worker</c> section of the configuration. None of it changes a result.</summary>
internal sealed class WorkerOptions
{
    /// <summary>Steps that this process runs at once, over all its services.</summary>
    [Range(1, 1024)]
    public int Concurrency { get; set; } = Environment.ProcessorCount;

    /// <summary>Threads that one step may use.</summary>
    [Range(1, 1024)]
    public int Threads { get; set; } = Environment.ProcessorCount;

    /// <summary>Keep it below the broker's consumer timeout, 30 minutes by default, after which a job is handed out again.</summary>
    [Range(0.001, 1e6)]
    public double StepLimitSeconds { get; set; } = 25 * 60;

    /// <summary>How long a process that is told to stop lets its steps finish. Any that are left go back to the queue.</summary>
    [Range(0.001, 1e6)]
    public double DrainSeconds { get; set; } = 26 * 60;
}
