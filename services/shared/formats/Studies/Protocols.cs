using Biomech.Contracts.V1;
using Biomech.Formats.Yaml;

namespace Biomech.Formats.Studies;

public static class Protocols
{
    private const string ResourcePrefix = "protocols/";

    public static IReadOnlyList<string> BuiltInNames { get; } =
    [
        .. typeof(Protocols).Assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(ResourcePrefix, StringComparison.Ordinal))
            .Select(resource => resource[ResourcePrefix.Length..])
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>The YAML of a built-in protocol, or null when none has this name.</summary>
    public static string? BuiltInText(string name)
    {
        var match = BuiltInNames.FirstOrDefault(builtIn => Spelling.Same(name, builtIn));
        using var stream = match is null ? null : typeof(Protocols).Assembly.GetManifestResourceStream(ResourcePrefix + match);
        return stream is null ? null : new StreamReader(stream).ReadToEnd();
    }

    public static Protocol? BuiltIn(string name) => BuiltInText(name) is { } text ? Parse(text, $"protocol {name}") : null;

    public static Protocol Parse(string yaml, string sourceName)
    {
        var source = new YamlSource(sourceName);
        return new MessageBinder(source).Bind<Protocol>(source.Parse(yaml));
    }
}
