namespace Biomech.Synchronizer.Contractions;

/// <summary>The names of tasks and gauges, which match in any letter case.</summary>
internal static class TaskNames
{
    public const string Rest = "rest";

    public static bool Same(string first, string second) => first.Equals(second, StringComparison.OrdinalIgnoreCase);

    /// <summary>The trial in which a task's maximal voluntary contraction is made.</summary>
    public static string MvcOf(string task) => $"mvc-{task}";
}
