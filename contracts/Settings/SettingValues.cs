using System.Collections;
using System.Globalization;
using Biomech.Contracts.V1;
using Google.Protobuf;

namespace Biomech.Contracts.Settings;

/// <summary>Settings as text by their paths, such as <c>emg-processing.filter.high_pass_hz</c>, so that two sets can be compared.</summary>
public static class SettingValues
{
    /// <param name="withNames">Whether a map of named sections also gives, under its own path, the names that it has.</param>
    public static Dictionary<string, string> Of(IMessage settings, bool withNames = false) =>
        Leaves(settings, prefix: "", withNames).DistinctBy(leaf => leaf.Path).ToDictionary();

    /// <summary>The paths to which a layer gives a value, or an empty list.</summary>
    public static IEnumerable<string> PathsIn(AnalysisSettings? layer) =>
        layer is null ? [] : Of(layer).Where(leaf => leaf.Value != "").Select(leaf => leaf.Key).Union(layer.EmptyLists);

    private static List<(string Path, string Text)> Leaves(IMessage message, string prefix, bool withNames)
    {
        var leaves = new List<(string Path, string Text)>();
        foreach (var field in SettingNames.FieldsOf(message.Descriptor))
        {
            var path = prefix + SettingNames.Of(field);
            var value = field.IsRepeated || field.Accessor.HasValue(message) ? field.Accessor.GetValue(message) : null;
            if (value is IMessage section)
            {
                leaves.AddRange(Leaves(section, $"{path}.", withNames));
            }
            else if (value is IDictionary map && SettingNames.IsSection(SettingNames.ValueOf(field)))
            {
                leaves.AddRange(Keys(map).SelectMany(key => Leaves((IMessage)map[key]!, $"{path}.{key}.", withNames)));
                if (withNames)
                {
                    leaves.Add((path, Text(Keys(map))));
                }
            }
            else
            {
                leaves.Add((path, Text(value)));
            }
        }

        return leaves;
    }

    private static List<object> Keys(IDictionary map) => [.. map.Keys.Cast<object>().OrderBy(Text, StringComparer.Ordinal)];

    private static string Text(object? value) => value switch
    {
        null or ICollection { Count: 0 } => "",
        IMessage message => $"{{{string.Join(", ", Of(message).Select(leaf => $"{leaf.Key}: {leaf.Value}"))}}}",
        IDictionary map => $"{{{string.Join(", ", Keys(map).Select(key => $"{key}: {Text(map[key])}"))}}}",
        IList list => $"[{string.Join(", ", list.Cast<object>().Select(Text))}]",
        Enum choice => SettingNames.Of(choice),
        bool truth => truth ? "true" : "false",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
