using Biomech.Contracts;
using Biomech.Formats.Studies;

namespace Biomech.AcquisitionAgent;

/// <summary>A study file in the watched folder.</summary>
internal sealed record SiteStudy(string Path, StudyDescription Description)
{
    public string Folder => System.IO.Path.GetDirectoryName(Path) ?? ".";

    /// <summary>Whether or not they can be uploaded.</summary>
    public IEnumerable<string> Ids => Description.Recordings.Select(recording => recording.Facts.Id)
        .Concat(Description.Rejected.Concat(Description.Incomplete).Select(rejected => rejected.Id));
}

/// <summary>Reads what the watched folder describes, without opening any recording.</summary>
internal static class SiteFolder
{
    public static List<SiteStudy> Read(string root, ScanFindings findings)
    {
        var studies = new List<SiteStudy>();
        var search =
            new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 1, MatchCasing = MatchCasing.CaseInsensitive };
        foreach (var path in StudyFile.Find(Directory.GetFiles(Path.GetFullPath(root), "*", search)))
        {
            var folder = Path.GetDirectoryName(path) ?? ".";
            findings.Folders.Add(folder);
            try
            {
                studies.Add(new SiteStudy(path, StudyFile.ReadUsable(path)));
                NoteOmissions(studies[^1], findings);
            }
            catch (BadInputException error)
            {
                findings.Troubles.Add(error.Message);
                findings.Reject(folder, study: "", Path.GetFileName(path), error.Message, $"It cannot be read. {ScanFindings.SeeNote}");
            }
        }

        return studies;
    }

    private static void NoteOmissions(SiteStudy found, ScanFindings findings)
    {
        var study = found.Description;
        foreach (var rejected in study.Rejected)
        {
            findings.Reject(found.Folder, study.Name, rejected.Id, rejected.Reason, $"Its description is wrong. {ScanFindings.SeeNote}");
        }

        foreach (var waiting in study.Incomplete)
        {
            findings.Reject(found.Folder, study.Name, waiting.Id, waiting.Reason, $"It lacks a file. {ScanFindings.SeeNote}");
        }

        if (study.UnmatchedFiles.Count > 0)
        {
            const string advice = "these files fit no pattern; rename them, or list them under 'ignore'.";
            var reason = string.Join(Environment.NewLine, study.UnmatchedFiles.Prepend(advice));
            findings.Reject(found.Folder, study.Name, "unmatched-files", reason, $"{study.UnmatchedFiles.Count} file(s) fit no pattern.");
        }
    }
}
