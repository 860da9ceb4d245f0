using Biomech.Contracts.V1;

namespace Biomech.AcquisitionAgent;

/// <summary>What one look at the folder found amiss: in full for the site's staff, and for the gateway without any file's name.</summary>
internal sealed class ScanFindings
{
    public const string SeeNote = "The note at the site says more.";

    /// <summary>By the note's path.</summary>
    public Dictionary<string, string> Notes { get; } = [];

    /// <summary>Where notes may lie whose cause has gone.</summary>
    public List<string> Folders { get; } = [];

    public List<Rejection> Rejections { get; } = [];

    /// <summary>What holds uploads up, and may pass.</summary>
    public List<string> Troubles { get; } = [];

    /// <param name="name">Of the recording, or of whatever else the note is about.</param>
    /// <param name="summary">For the gateway.</param>
    public void Reject(string folder, string study, string name, string reason, string summary)
    {
        Notes[RejectionNotes.PathFor(folder, name)] = reason;
        Rejections.Add(new Rejection { Study = study, Recording = name, Reason = summary });
    }
}
