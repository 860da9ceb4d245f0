namespace Biomech.Contracts.Vocabulary;

/// <summary>The targets of outcomes that belong to no single joint, muscle or gauge.</summary>
public static class Targets
{
    public const string Movement = "movement";

    /// <summary>The two joints of the coupling angle together.</summary>
    public const string Coupling = "coupling";

    /// <summary>The task's compensatory angle, whichever that is.</summary>
    public const string Compensation = "compensation";

    // The mean curve of a task's main angle, and its two derivatives.
    public const string Angle = "angle";
    public const string Velocity = "velocity";
    public const string Acceleration = "acceleration";

    /// <summary>The mean over the muscles or the synergies.</summary>
    public const string Mean = "mean";

    /// <summary>A whole set of synergies.</summary>
    public const string All = "all";

    public const string ElectrodeArray = "array";

    /// <summary>The two wrists of a visit together.</summary>
    public const string BothArms = "both_arms";
}
