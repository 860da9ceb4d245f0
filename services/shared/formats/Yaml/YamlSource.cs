using Biomech.Contracts;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace Biomech.Formats.Yaml;

/// <summary>Where YAML came from, so that an error can point at it.</summary>
internal sealed record YamlSource(string Name, bool HasLines = true)
{
    public YamlNode Parse(string text)
    {
        var stream = new YamlStream();
        try
        {
            stream.Load(new StringReader(text));
        }
        catch (YamlException error)
        {
            throw new BadInputException($"{Place(error.Start)}: this is not valid YAML ({error.Message.ReplaceLineEndings(" ")})", error);
        }
        catch (InvalidOperationException error)
        {
            throw new BadInputException($"{Name}: this is not valid YAML; look for a bracket or quote that is not closed.", error);
        }

        return stream.Documents.Count > 0 ? stream.Documents[0].RootNode : throw new BadInputException($"{Name}: it is empty.");
    }

    public string Place(Mark mark) => HasLines ? $"{Name}, line {mark.Line}" : Name;

    public BadInputException Error(YamlNode node, string message) => new($"{Place(node.Start)}: {message}");

    public BadInputException UnknownKey(YamlNode key, IEnumerable<string> validKeys) => Error(
        key,
        Spelling.Nearest(key.ToString(), validKeys) is { } nearest
            ? $"unknown key '{key}'; the nearest valid key is '{nearest}'."
            : $"unknown key '{key}'; no keys are valid here.");

    public static bool IsEmpty(YamlNode node) => node is YamlScalarNode { Style: ScalarStyle.Plain or ScalarStyle.Any, Value: null or "" or "~" or "null" };
}
