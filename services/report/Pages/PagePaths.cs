using Biomech.Contracts.V1;
using Biomech.Formats.Export;
using Biomech.Report.Documents;

namespace Biomech.Report.Pages;

/// <summary>Where the pages lie in the report's folder.</summary>
internal static class PagePaths
{
    public const string Folder = "report";
    public const string Front = "index.html";
    public const string Recordings = "recordings.html";
    public const string Summary = "report.pdf";

    public static TextCell Study { get; } = new("Study", Link: Front);

    public static string Of(Recording recording) => $"{OutputPaths.RecordingFolder(recording.Id)}.html";

    public static string Of(Participant participant) => $"{OutputPaths.ParticipantFolder(participant.Site, participant.Id)}.html";

    public static TextCell LinkTo(Recording recording) => new(recording.Id, Link: Of(recording));

    public static TextCell LinkTo(Participant participant) => new($"{participant.Site}/{participant.Id}", Link: Of(participant));

    /// <summary>A file beside the report's folder.</summary>
    public static TextCell LinkToResult(string name) => new(name, Link: $"../{name}");
}
