using System.ComponentModel.DataAnnotations;

namespace Biomech.Gateway.Planning;

/// <summary>The <c>Planner</c> section of the configuration.</summary>
internal sealed class PlannerOptions
{
    /// <summary>How often the store is searched for runs and results whose messages never came.</summary>
    [Range(0.01, 1e6)]
    public double RecheckSeconds { get; set; } = 20;

    /// <summary>How long a step may stay unanswered before it is sent again. The wait doubles each time.</summary>
    [Range(0.01, 1e6)]
    public double ResendSeconds { get; set; } = 30 * 60;

    /// <summary>How long a study must go without an upload before its statistics and report are brought up to date.</summary>
    [Range(0.0, 1e6)]
    public double QuietSeconds { get; set; } = 10;

    /// <summary>How long they may lag behind while uploads keep coming.</summary>
    [Range(0.0, 1e6)]
    public double LongestWaitSeconds { get; set; } = 30 * 60;

    /// <summary>How long the gateway that plans may be silent before another takes over.</summary>
    [Range(1.0, 1e6)]
    public double LeaseSeconds { get; set; } = 15;

    internal TimeSpan LeaseTerm => TimeSpan.FromSeconds(LeaseSeconds);
}
