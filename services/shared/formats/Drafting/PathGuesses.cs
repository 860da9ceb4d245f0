using System.Text.RegularExpressions;

namespace Biomech.Formats.Drafting;

/// <summary>Guesses where a recording belongs in the study from its path, for a person to confirm.</summary>
internal static partial class PathGuesses
{
    /// <summary>A listed id or a code such as P07 in the path. Other parts of it may be a person's name, and are not used.</summary>
    public static string ParticipantOf(string path, List<string> listed)
    {
        static string Spaced(string text) => $" {string.Join(' ', SignalGuesses.Words(text))} ";
        return listed.Where(id => id != "" && Spaced(path).Contains(Spaced(id), StringComparison.Ordinal)).MaxBy(id => id.Length)
            ?? (ParticipantCode().Match(path) is { Success: true } code ? code.Value : listed.FirstOrDefault("P01"));
    }

    public static string? SideOf(string path) =>
        SignalGuesses.Words(path).Where(word => word is "left" or "right").Distinct().ToList() is [var only] ? only : null;

    /// <summary>A word such as <c>pre</c>, or a numbered visit such as <c>week-6</c>.</summary>
    public static string? TimeOf(string path) =>
        Visit().Match(string.Join('-', SignalGuesses.Words(path))) is { Success: true } visit ? visit.Value : null;

    /// <summary>The table named like the recording, else the only one in a folder that has only this recording.</summary>
    public static string? EventsOf(string key, List<string> tables, List<string> keys)
    {
        bool IsBeside(string other) => other[..other.LastIndexOf('/')] == key[..key.LastIndexOf('/')];
        return tables.Find(table => FolderSurvey.RecordingKey(table) == key)
            ?? (keys.Count(IsBeside) == 1
                && tables.FindAll(table => IsBeside(FolderSurvey.RecordingKey(table))) is [var only] ? only : null);
    }

    [GeneratedRegex(@"\b(pre|post|before|after|baseline|follow-?up|(ses|session|visit|day|week|month)-\d{1,3})\b")]
    private static partial Regex Visit();

    [GeneratedRegex(@"(?<![a-z0-9])(sub|subj|subject|participant|patient|pp|id|p|s|c)[-_]?\d{1,5}(?![0-9a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex ParticipantCode();
}
