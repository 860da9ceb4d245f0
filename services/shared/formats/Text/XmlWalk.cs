using System.Xml;

namespace Biomech.Formats.Text;

internal static class XmlWalk
{
    /// <summary>Streams the nodes of a document. Nothing outside it is ever fetched, and its depth is bounded.</summary>
    /// <exception cref="XmlException">The document is damaged. The message may quote it, so it is not for users.</exception>
    public static IEnumerable<XmlReader> Nodes(TextReader text)
    {
        using var xml = XmlReader.Create(text, new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, CheckCharacters = false });
        while (xml.Read())
        {
            yield return xml.Depth <= Limits.Nesting
                ? xml
                : throw new InvalidDataException($"Its XML is nested more than {Limits.Nesting} deep.");
        }
    }
}
