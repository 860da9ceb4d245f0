using System.Text.RegularExpressions;
using Biomech.Formats.Yaml;
using YamlDotNet.RepresentationModel;

namespace Biomech.Formats.Patterns;

/// <summary>A pattern's <c>names</c>: how its fields are spelled in paths, and what the study calls each spelling.</summary>
internal sealed class FieldNames
{
    private const string AnyText = "[^/]+?";

    private readonly Dictionary<string, Dictionary<string, string>> _byField = [];
    private readonly IReadOnlyCollection<string> _fileFields;
    private readonly IReadOnlyCollection<string> _participantIds;

    /// <param name="fileFields">The fields that tell the files of one recording apart.</param>
    public FieldNames(YamlFields? names, IReadOnlyCollection<string> fileFields, IReadOnlyCollection<string> participantIds)
    {
        _fileFields = fileFields;
        _participantIds = participantIds;
        _byField["side"] =
            new(StringComparer.OrdinalIgnoreCase) { ["left"] = "left", ["l"] = "left", ["right"] = "right", ["r"] = "right" };
        foreach (var field in names?.Keys ?? [])
        {
            _byField[field.ToLowerInvariant()] = Read(names!, field);
        }
    }

    /// <summary>Whether the field matches only certain texts.</summary>
    public bool IsClosed(string field) => field is "side" or "trial" || (_fileFields.Contains(field) && _byField.ContainsKey(field));

    /// <param name="isStrict">Leaves out the names that are not known, where any are.</param>
    public string Expression(string field, bool isStrict)
    {
        var known = Listed(field).Keys.Concat(field == "participant" ? _participantIds : [])
            .OrderByDescending(name => name.Length).Select(Regex.Escape).ToList();
        if (known.Count == 0)
        {
            return field == "trial" ? "[0-9]+" : AnyText;
        }

        return string.Join('|', isStrict || IsClosed(field) ? known : [.. known, AnyText]);
    }

    public string NameOf(string field, string spelling) => Listed(field).GetValueOrDefault(spelling, spelling);

    public IEnumerable<string> NamesOf(string field) => Listed(field).Values.Distinct(StringComparer.OrdinalIgnoreCase);

    private static Dictionary<string, string> Read(YamlFields names, string field)
    {
        var listed = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        var mapping = names.Node(field) is YamlMappingNode ? names.Mapping(field) : null;
        foreach (var spelling in mapping?.Keys ?? names.Texts(field))
        {
            listed[spelling] = mapping?.RequiredText(spelling) ?? spelling;
        }

        return listed;
    }

    private Dictionary<string, string> Listed(string field) => _byField.GetValueOrDefault(field) ?? [];
}
