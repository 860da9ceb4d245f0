using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Html;

namespace Biomech.Report.Tests;

/// <summary>A figure as an XML parser reads it back.</summary>
internal sealed class Drawing(Figure figure)
{
    public Drawing(Chart chart)
        : this(new Figure("A caption.", chart))
    {
    }

    public XElement Svg { get; } = XElement.Parse(FigureSvg.Draw(figure));

    public List<XElement> Labels => [.. Svg.Descendants().Where(element => element.Name.LocalName == "text")];

    public List<string> Texts => Labels.ConvertAll(label => label.Value);

    public static double Px(XElement element, string attribute) => (double)element.Attribute(attribute) / SvgCanvas.UnitsPerPx;

    /// <summary>The heights, in pixels from the top, that the lines of one colour pass through.</summary>
    public List<double> HeightsOf(string colour)
    {
        var (heights, y) = (new List<double>(), 0.0);
        var paths = Svg.Descendants().Where(path => (string)path.Attribute("stroke") == colour).Select(path => (string)path.Attribute("d"));
        foreach (Match command in Regex.Matches(string.Concat(paths), "([Mhvl])([^Mhvlz]*)"))
        {
            var letter = command.Groups[1].Value;
            var numbers = Regex.Matches(command.Groups[2].Value, @"-?[\d.]+")
                .Select(one => double.Parse(one.Value, CultureInfo.InvariantCulture));
            foreach (var step in numbers.Chunk(letter is "M" or "l" ? 2 : 1))
            {
                y = letter switch { "M" => step[1], "h" => y, _ => y + step[^1] };
                heights.Add(y / SvgCanvas.UnitsPerPx);
            }
        }

        return heights;
    }
}
