using System.Globalization;
using System.Text.RegularExpressions;

namespace Biomech.Formats.Text;

/// <summary>
/// Reads a time of day, with or without a date before it. The date is passed over: its order of day and month cannot always be told,
/// it may identify a person, and midnight shows in the times themselves.
/// </summary>
internal static partial class ClockText
{
    public const double SecondsPerDay = 86_400;

    /// <summary>The second of the day, in UTC where the text gives its zone. Null for any other text.</summary>
    public static double? SecondOfDay(string cell)
    {
        var match = Moment().Match(cell);
        if (!match.Success)
        {
            return null;
        }

        double Part(string name) =>
            match.Groups[name] is { Success: true } part ? double.Parse(part.ValueSpan, CultureInfo.InvariantCulture) : 0;
        var hours = Part("hours");
        if (match.Groups["half"] is { Success: true } half)
        {
            hours = (hours % 12) + (half.Value is "p" or "P" ? 12 : 0);
        }

        var fraction = Part("fraction") / Math.Pow(10, match.Groups["fraction"].Length);
        var zoneMinutes = ((60 * Part("zoneHours")) + Part("zoneMinutes")) * (match.Groups["sign"].Value == "-" ? -1 : 1);
        return (3600 * hours) + (60 * (Part("minutes") - zoneMinutes)) + Part("seconds") + fraction;
    }

    // A spreadsheet shows a time as minutes and seconds alone, which the fraction tells from hours and minutes.
    [GeneratedRegex(
        @"^\s*'?(([0-9]{1,4}[-/. ]([0-9]{1,2}|\p{L}{3})[-/. ][0-9]{1,4}|[0-9]+ days?),?[T _]+)?"
        + @"((?<hours>[0-9]{1,2}):|(?=[0-9]+:[0-9]+[.,]))(?<minutes>[0-9]{1,2}):(?<seconds>[0-9]{1,2})([.,:](?<fraction>[0-9]{1,12}))?"
        + @"\s*((?<half>[AaPp])[Mm])?\s*(Z|UTC|GMT)?((?<sign>[-+])(?<zoneHours>[0-9]{2}):?(?<zoneMinutes>[0-9]{2})?)?\s*$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Moment();
}
