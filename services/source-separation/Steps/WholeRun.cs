using Biomech.Contracts.V1;

namespace Biomech.SourceSeparation.Steps;

internal static class WholeRun
{
    /// <summary>The place in the outcomes table of a value that covers all of a run's tasks.</summary>
    public static OutcomeKey PlaceOf(string target) => new() { Task = "recording", Target = target };
}
