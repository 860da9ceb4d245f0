using Biomech.Formats.Yaml;

namespace Biomech.Formats.Patterns;

/// <param name="Path">Relative to the study file.</param>
/// <param name="Values">Its fields, as the study calls them.</param>
internal sealed record FoundFile(string Path, Dictionary<string, string> Values);

/// <summary>An entry of a pattern's <c>files</c>, or its events table, with the files that fit it.</summary>
internal sealed record FileSlot(YamlFields Entry, string Template, PathPattern Pattern, FieldNames Names)
{
    public bool IsOptional { get; init; }

    public List<FoundFile> Found { get; } = [];

    /// <param name="below">Relative to the pattern's root.</param>
    public FoundFile? Match(string below) => Pattern.Match(below) is { } spellings
        ? new FoundFile(Pattern.Root + below, spellings.ToDictionary(field => field.Key, field => Names.NameOf(field.Key, field.Value)))
        : null;
}
