using System.Text.RegularExpressions;
using Biomech.Contracts.V1;

namespace Biomech.Formats.Text;

/// <summary>
/// Notices text of another code page that was read as Windows-1252, since no file says which one it has. It goes by the text alone, so
/// it also notices what an earlier program garbled.
/// </summary>
public static partial class GarbledText
{
    private const int LongestExample = 40;

    // All that Windows-1252 has beyond ASCII, and the part of it that no word has.
    private const string Western = @"[\u0080-\u00FF€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]";
    private const string Stray = @"[\u0080-\u009F‚ƒ†‡ˆ˜¢-¦¨¬¯¶¸¹¼¾]";
    private const string Accented = "[À-ÖØ-öø-ÿ]";

    /// <summary>One warning with an example, or none.</summary>
    public static IEnumerable<string> Warnings(IEnumerable<string> texts) => texts.Where(text => Garbled().IsMatch(text)).Take(1).Select(
        text => $"'{text[..Math.Min(text.Length, LongestExample)]}' looks garbled. Text that is not UTF-8 is read as Windows-1252; "
            + "save the file that holds it as UTF-8 (in Excel, 'CSV UTF-8') or as xlsx.");

    /// <summary>Of all that the study and its tables say about a recording.</summary>
    public static IEnumerable<string> Warnings(Recording recording) => Warnings(
    [
        recording.Study, recording.Id, recording.Participant.Id, recording.Participant.Site,
        .. Both(recording.Participant.Facts), .. Both(recording.Labels),
        .. recording.Events.SelectMany(entry => Both(entry.Columns).Prepend(entry.TrialType)),
    ]);

    // Sorted, because a map's order is not kept, and the example must not change with it.
    private static IEnumerable<string> Both(IEnumerable<KeyValuePair<string, string>> entries) =>
        entries.OrderBy(entry => entry.Key, StringComparer.Ordinal).SelectMany(entry => new[] { entry.Value, entry.Key });

    /// <summary>A stray sign beside a letter, a run of three, or a word or a code such as П01 with only accented letters.</summary>
    [GeneratedRegex($@"{Stray}(\p{{L}}|{Western})|(\p{{L}}|{Western}){Stray}|{Western}{{3}}"
        + $@"|(?<!\p{{L}})({Accented}{{2}}(?!\p{{L}})|{Accented}\d)|^{Western}{{2}}$|^{Accented}$")]
    private static partial Regex Garbled();
}
