using System.Globalization;
using Biomech.Contracts;
using YamlDotNet.RepresentationModel;

namespace Biomech.Formats.Yaml;

/// <summary>A YAML mapping whose keys are known, with errors that point at the line.</summary>
public sealed class YamlFields
{
    private readonly YamlSource _source;
    private readonly YamlMappingNode _mapping;

    /// <param name="validKeys">Null to allow any key.</param>
    public YamlFields(YamlSource source, YamlNode node, string[]? validKeys)
    {
        _source = source;
        _mapping = node as YamlMappingNode
            ?? throw source.Error(node, $"expected keys with values, such as '{validKeys?[0] ?? "name"}: ...'.");
        var seen = new HashSet<string>();
        foreach (var key in _mapping.Children.Keys)
        {
            if (validKeys?.Any(valid => Spelling.Same(key.ToString(), valid)) == false)
            {
                source.Problems.Report(source.UnknownKey(key, validKeys));
            }

            if (!seen.Add(Spelling.Fold(key.ToString())))
            {
                throw source.Error(key, $"'{key}' is given twice; keep one.");
            }
        }
    }

    public string Place => _source.PlaceOf(_mapping);

    /// <summary>The keys that have a value.</summary>
    public IEnumerable<string> Keys =>
        _mapping.Children.Where(entry => !YamlSource.IsEmpty(entry.Value)).Select(entry => entry.Key.ToString().Trim());

    /// <summary>Null when the key is absent or has no value.</summary>
    public YamlNode? Node(string key) =>
        _mapping.Children.FirstOrDefault(entry => Spelling.Same(entry.Key.ToString(), key) && !YamlSource.IsEmpty(entry.Value)).Value;

    /// <summary>Where a key's value stands, or without one, the mapping.</summary>
    public string PlaceOf(string key) => _source.PlaceOf(Node(key) ?? _mapping);

    public string? Text(string key) => Node(key) is { } node ? Scalar(key, node) : null;

    public string RequiredText(string key) =>
        Text(key) is { Length: > 0 } text ? text : throw Error(key, $"'{key}' is missing here; add it.");

    public double? PositiveNumber(string key) => Text(key) switch
    {
        null => null,
        var text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && number is > 0 and < 1e12 => number,
        var text => throw Error(key, $"'{key}' must be a number above 0, with a decimal point and no unit, not '{text}'."),
    };

    /// <summary>The items of a list. A single value counts as a list of one.</summary>
    public IReadOnlyList<YamlNode> List(string key) => Node(key) switch
    {
        null => [],
        YamlSequenceNode sequence => [.. sequence.Children],
        var single => [single],
    };

    public IReadOnlyList<string> Texts(string key) => [.. List(key).Select(node => Scalar(key, node))];

    public YamlFields? Mapping(string key) => Node(key) is { } node ? new YamlFields(_source, node, null) : null;

    public BadInputException Error(string key, string message) => _source.Error(Node(key) ?? _mapping, message);

    private string Scalar(string key, YamlNode node) =>
        (node as YamlScalarNode)?.Value?.Trim() ?? throw _source.Error(node, $"'{key}' takes plain text here, not a list or keys.");
}
