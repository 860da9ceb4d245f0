using System.Net;
using System.Text.RegularExpressions;

namespace Biomech.Report.Html;

internal static partial class Markup
{
    // One of these would make a whole SVG file unreadable.
    [GeneratedRegex(@"[\x00-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]")]
    private static partial Regex NotInXml { get; }

    /// <summary>Safe as text and as an attribute's value, in HTML and in XML.</summary>
    public static string Escape(string text) => WebUtility.HtmlEncode(NotInXml.Replace(text, "\uFFFD"));
}
