using Biomech.Formats.Yaml;
using YamlDotNet.RepresentationModel;

namespace Biomech.Formats.Patterns;

/// <summary>Fills a pattern's fields into copies of its YAML, whose errors still point at the pattern's lines.</summary>
internal sealed class Templates(YamlSource source)
{
    // Down to the list of a signal's columns. It also ends the walk through an alias that holds itself.
    private const int DeepestLevel = 3;

    public static IEnumerable<string> FieldsIn(YamlNode? node, int level = 0) => node switch
    {
        not null when TextOf(node) is { } text => PathPattern.FieldsIn(text),
        _ when level >= DeepestLevel => [],
        YamlSequenceNode list => list.Children.SelectMany(item => FieldsIn(item, level + 1)),
        YamlMappingNode mapping => mapping.Children.Values.SelectMany(value => FieldsIn(value, level + 1)),
        _ => [],
    };

    public YamlNode Fill(YamlNode node, Func<string, string> valueOf, int level = 0) => node switch
    {
        _ when !FieldsIn(node, level).Any() => node,
        _ when TextOf(node) is { } text => Text(PathPattern.Fill(text, valueOf), node),
        YamlSequenceNode list => List(list.Children.Select(item => Fill(item, valueOf, level + 1)), node),
        YamlMappingNode mapping => source.Derive(
            new YamlMappingNode(mapping.Children.Select(entry => KeyValuePair.Create(entry.Key, Fill(entry.Value, valueOf, level + 1)))),
            node),
        _ => node,
    };

    public YamlNode Text(string text, YamlNode origin) =>
        source.Derive(new YamlScalarNode(text) { Style = YamlDotNet.Core.ScalarStyle.DoubleQuoted }, origin);

    public YamlNode List(IEnumerable<YamlNode> items, YamlNode origin) => source.Derive(new YamlSequenceNode(items), origin);

    public YamlNode Mapping(Dictionary<string, YamlNode> values, YamlNode origin) => source.Derive(
        new YamlMappingNode(values.Select(entry => KeyValuePair.Create(Text(entry.Key, entry.Value), entry.Value))), origin);

    /// <summary>Without quotes, YAML reads <c>{time}</c> as a key that has no value.</summary>
    private static string? TextOf(YamlNode node) => node switch
    {
        YamlScalarNode scalar => scalar.Value ?? "",
        YamlMappingNode { Children: [var only] } when only.Value is YamlScalarNode { Value: null or "" } => $"{{{only.Key}}}",
        _ => null,
    };
}
