namespace Biomech.Contracts.Steps;

/// <summary>The services, as settings, queues and <c>run.json</c> name them.</summary>
public static class ServiceNames
{
    public const string AcquisitionAgent = "acquisition-agent";
    public const string Synchronizer = "synchronizer";
    public const string Kinematics = "kinematics";
    public const string EmgProcessing = "emg-processing";
    public const string SourceSeparation = "source-separation";
    public const string SynergyAnalysis = "synergy-analysis";
    public const string Statistics = "statistics";
    public const string Report = "report";
    public const string Gateway = "gateway";

    /// <summary>The services that take steps from a queue.</summary>
    public static IReadOnlyList<string> Workers { get; } =
        [Synchronizer, Kinematics, EmgProcessing, SourceSeparation, SynergyAnalysis, Statistics, Report];

    public static string QueueOf(string service) => $"biomech-{service}";
}
