using Biomech.Report.Documents;

namespace Biomech.Report.Sections;

/// <summary>Adds to a page only what has something to show.</summary>
internal static class BlockLists
{
    public static void AddFolded(this List<Block> blocks, string title, IEnumerable<Block> content)
    {
        if (content.ToList() is { Count: > 0 } inner)
        {
            blocks.Add(new Section(title, inner) { Folded = true });
        }
    }

    public static void AddFigure(this List<Block> blocks, Figure figure)
    {
        if (figure.Panels.Count > 0)
        {
            blocks.Add(figure);
        }
    }

    /// <summary>Under its own heading where the page has several protocols, of which only the first is unfolded.</summary>
    public static void AddProtocol(this List<Block> blocks, string protocol, List<Block> content, bool isOnlyProtocol)
    {
        if (isOnlyProtocol)
        {
            blocks.AddRange(content);
        }
        else
        {
            blocks.Add(new Section(Statistics.Wording.ProtocolTitle(protocol), content) { Folded = blocks.Count > 0 });
        }
    }
}
