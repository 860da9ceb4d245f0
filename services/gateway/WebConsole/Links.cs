using Biomech.Contracts.V1;
using Biomech.Formats.Export;

namespace Biomech.Gateway.WebConsole;

/// <summary>The console's addresses. Users' names go in the query, where any character is safe.</summary>
internal static class Links
{
    public static string Study(string name) => $"/study?name={Escape(name)}";

    public static string Study(string name, string after) => $"{Study(name)}&after={Escape(after)}";

    public static string Recording(string study, string id) => $"/recording?study={Escape(study)}&id={Escape(id)}";

    public static string Window(string study, string id) => $"/recording/window?study={Escape(study)}&id={Escape(id)}";

    public static string Definition(string study) => $"/definition?study={Escape(study)}";

    public static string ErrorQueue(string name) => $"/operations/queue?name={Escape(name)}";

    public static string Reprocess(string study) => $"/reprocess?study={Escape(study)}";

    public static string Run(Run run) => $"/run?id={run.Id}";

    public static string Compare(string beforeId, string afterId) => $"/compare?before={beforeId}&after={afterId}";

    public static string File(Run run, string path) => $"/runs/{run.Id}/files/{string.Join('/', path.Split('/').Select(Escape))}";

    public static string Archive(Run run, bool withSeries) => $"/runs/{run.Id}/files.zip{(withSeries ? "?series=true" : "")}";

    public static string RecordingReport(Run run, string id) => File(run, $"report/{OutputPaths.RecordingFolder(id)}.html");

    public static string ParticipantReport(Run run, string site, string id) =>
        File(run, $"report/{OutputPaths.ParticipantFolder(site, id)}.html");

    private static string Escape(string text) => Uri.EscapeDataString(text);
}
