using Biomech.Contracts.V1;
using Biomech.Formats.Text;
using Biomech.Formats.Yaml;
using YamlDotNet.RepresentationModel;

namespace Biomech.Formats.Studies;

/// <summary>A study's definition as YAML. A site's <c>study.yaml</c> will do: its participants and recordings are not read.</summary>
public static class DefinitionFile
{
    private static readonly string[] Keys = [.. StudyFile.StudyKeys, "sites", "open"];

    /// <param name="path">The file, or a folder with a <c>study.yaml</c>.</param>
    public static StudyDefinition Read(string path)
    {
        if (Directory.Exists(path))
        {
            path = Path.Combine(path, StudyFile.FileName);
        }

        var paths = new StudyPaths(Path.GetDirectoryName(path) ?? "", confinedTo: null);
        var source = new YamlSource(path);
        return Parse(TextFile.ReadAll(path), source, name => paths.Protocol(name.ToString(), message => source.Error(name, message)));
    }

    /// <summary>For text that came over the network, and so may name no file.</summary>
    public static StudyDefinition Parse(string text)
    {
        var source = new YamlSource("The definition");
        var known = string.Join(", ", Protocols.BuiltInNames);
        return Parse(text, source, name => Protocols.BuiltIn(name.ToString())
            ?? throw source.Error(name, $"'{name}' is not a built-in protocol ({known}); write your own out in its place."));
    }

    /// <summary>Text that reads back as the same definition. A protocol that is not today's built-in one is written out.</summary>
    public static string TextOf(StudyDefinition definition)
    {
        static object NameOrWhole(Protocol protocol) => protocol.Equals(Protocols.BuiltIn(protocol.Name)) ? protocol.Name : protocol;
        return MessageText.Of(new Dictionary<string, object>
        {
            ["name"] = definition.Study,
            ["open"] = !definition.IsClosed,
            ["sites"] = definition.Sites,
            ["protocol"] = definition.Protocols.Select(NameOrWhole).ToList(),
            ["analysis"] = definition.Analysis ?? new AnalysisSettings(),
        });
    }

    private static StudyDefinition Parse(string text, YamlSource source, Func<YamlScalarNode, Protocol> protocolNamed)
    {
        var fields = new YamlFields(source, source.Parse(text), Keys);
        Protocol ProtocolAt(YamlNode node) =>
            node is YamlScalarNode name ? protocolNamed(name) : new MessageBinder(source).Bind<Protocol>(node);
        var definition = new StudyDefinition
        {
            Study = fields.RequiredText("name"),
            Protocols = { fields.List("protocol").Select(ProtocolAt) },
            Analysis = fields.Node("analysis") is { } analysis ? new MessageBinder(source).Bind<AnalysisSettings>(analysis) : new(),
            Sites = { fields.Texts("sites") },
        };
        if (fields.Text("open") is { } open)
        {
            definition.IsClosed = open.ToLowerInvariant() switch
            {
                "true" or "yes" => false,
                "false" or "no" => true,
                _ => throw fields.Error("open", "'open' must be true or false."),
            };
        }

        return definition;
    }
}
