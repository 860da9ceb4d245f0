using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Formats.Text;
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
        if (BuiltInNames.FirstOrDefault(builtIn => Spelling.Same(name, builtIn)) is not { } match)
        {
            return null;
        }

        using var stream = typeof(Protocols).Assembly.GetManifestResourceStream(ResourcePrefix + match) ?? Stream.Null;
        return new StreamReader(stream).ReadToEnd();
    }

    public static Protocol? BuiltIn(string name) => BuiltInText(name) is { } text ? Parse(text, $"protocol {name}") : null;

    /// <summary>The built-in protocol of this name, else the file that the name leads to.</summary>
    internal static Protocol Load(string name, string path, Func<string, BadInputException> error)
    {
        if (BuiltIn(name) is { } builtIn)
        {
            return builtIn;
        }

        if (!File.Exists(path))
        {
            throw error($"'{name}' is neither a file nor a built-in protocol ({string.Join(", ", BuiltInNames)}).");
        }

        return Parse(TextFile.ReadAll(path), path);
    }

    public static Protocol Parse(string yaml, string sourceName)
    {
        var source = new YamlSource(sourceName);
        return new MessageBinder(source).Bind<Protocol>(source.Parse(yaml));
    }
}
