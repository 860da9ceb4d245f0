using System.Text.RegularExpressions;
using Biomech.Contracts;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.RepresentationModel;

namespace Biomech.Formats.Yaml;

/// <summary>Where YAML came from, so that an error can point at it.</summary>
public sealed partial record YamlSource(string Name, bool HasLines = true)
{
    private readonly Dictionary<YamlNode, Mark> _derivedStarts = new(ReferenceEqualityComparer.Instance);

    public Problems Problems { get; init; } = Problems.StopAtFirst;

    public YamlNode Parse(string text)
    {
        // Word processors and mail put in no-break spaces, and editors indent with tabs; YAML allows neither.
        text = Indent().Replace(
            text.Replace('\u00A0', ' ').Replace("\r\n", "\n").Replace('\r', '\n'), indent => indent.Value.Replace("\t", "  "));
        var stream = new YamlStream();
        try
        {
            CheckShape(text);
            stream.Load(new StringReader(text));
        }
        catch (YamlException error)
        {
            var hint = text.Split('\n').ElementAtOrDefault((int)error.Start.Line - 1) switch
            {
                { } line when UnquotedField().IsMatch(line) => "; put a text that has a {field} in quotes.",
                { } line when line.Contains('{') && line.Contains('[') => "; inside { }, put a name such as 'raw[1:64]' in quotes.",
                { } line when line.Contains('"') && line.Contains('\\') => "; write a path with forward slashes, or without quotes.",
                _ => "",
            };
            throw new BadInputException(
                $"{Place(error.Start)}: this is not valid YAML ({error.Message.ReplaceLineEndings(" ")}){hint}", error);
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            throw new BadInputException($"{Name}: this is not valid YAML; look for a bracket or quote that is not closed.", error);
        }

        if (stream.Documents.Count == 0)
        {
            throw new BadInputException($"{Name}: it is empty.");
        }

        return stream.Documents[0].RootNode;
    }

    public string Place(Mark mark) => HasLines ? $"{Name}, line {mark.Line}" : Name;

    public BadInputException Error(YamlNode node, string message) => new($"{PlaceOf(node)}: {message}");

    internal string PlaceOf(YamlNode node) => Place(StartOf(node));

    internal Mark StartOf(YamlNode node) => _derivedStarts.GetValueOrDefault(node, node.Start);

    /// <summary>Lets a node that was not in the text stand at the line of the one that it was made from.</summary>
    internal YamlNode Derive(YamlNode made, YamlNode origin)
    {
        _derivedStarts[made] = StartOf(origin);
        return made;
    }

    public BadInputException UnknownKey(YamlNode key, IEnumerable<string> validKeys) => Error(
        key,
        Spelling.Nearest(key.ToString(), validKeys) is { } nearest
            ? $"unknown key '{key}'; the nearest valid key is '{nearest}'."
            : $"unknown key '{key}'; no keys are valid here.");

    public static bool IsEmpty(YamlNode node) =>
        node is YamlScalarNode { Style: ScalarStyle.Plain or ScalarStyle.Any, Value: null or "" or "~" or "null" };

    [GeneratedRegex(@": +[^\s""']*\{\w+\}")]
    private static partial Regex UnquotedField();

    [GeneratedRegex(@"^[ \t]+", RegexOptions.Multiline)]
    private static partial Regex Indent();

    /// <summary>The library loads by recursion, and hashes a key by walking it, through aliases too.</summary>
    private void CheckShape(string text)
    {
        var parser = new Parser(new StringReader(text));
        var open = new Stack<(bool IsMapping, int Nodes)>();
        while (parser.MoveNext())
        {
            if (parser.Current is NodeEvent or AnchorAlias && open.TryPop(out var parent))
            {
                var isKey = parent.IsMapping && parent.Nodes % 2 == 0;
                if (isKey && parser.Current is not Scalar)
                {
                    throw new BadInputException($"{Place(parser.Current.Start)}: a key must be plain text.");
                }

                open.Push((parent.IsMapping, parent.Nodes + 1));
            }

            if (parser.Current is MappingStart or SequenceStart)
            {
                if (open.Count >= Limits.Nesting)
                {
                    throw new BadInputException($"{Place(parser.Current.Start)}: it is nested more than {Limits.Nesting} deep.");
                }

                open.Push((parser.Current is MappingStart, 0));
            }
            else if (parser.Current is MappingEnd or SequenceEnd)
            {
                open.Pop();
            }
        }
    }
}
