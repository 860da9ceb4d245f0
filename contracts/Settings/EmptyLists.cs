using System.Collections;
using Biomech.Contracts.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Biomech.Contracts.Settings;

/// <summary>The paths by which a layer of settings says that a list is empty, and not merely left out.</summary>
public static class EmptyLists
{
    /// <summary>Every list in the settings' messages, with its path, such as <c>kinematics.tasks.reach.angles</c>.</summary>
    public static IEnumerable<(string Path, IList List)> ListsIn(AnalysisSettings settings) => ListsIn(settings, prefix: "");

    /// <summary>Whether the path names a list, whatever the names of its entries.</summary>
    public static bool IsListPath(string path) => IsListPath(AnalysisSettings.Descriptor, path);

    /// <summary>Empties the lists of earlier layers that a later one sets to be empty.</summary>
    internal static void Apply(AnalysisSettings later, AnalysisSettings earlier)
    {
        if (later.EmptyLists.Count == 0)
        {
            return;
        }

        foreach (var (_, list) in ListsIn(earlier).Where(found => later.EmptyLists.Contains(found.Path)))
        {
            list.Clear();
        }
    }

    private static IEnumerable<(string Path, IList List)> ListsIn(IMessage message, string prefix) =>
        SettingNames.FieldsOf(message.Descriptor)
            .SelectMany(field => ListsAt(prefix + SettingNames.Of(field), field.Accessor.GetValue(message)));

    private static IEnumerable<(string Path, IList List)> ListsAt(string path, object? value) => value switch
    {
        IList list => [(path, list)],
        IMessage child => ListsIn(child, $"{path}."),
        IDictionary map => map.Keys.Cast<object>().SelectMany(key => ListsAt($"{path}.{key}", map[key])),
        _ => [],
    };

    private static bool IsListPath(MessageDescriptor message, string path)
    {
        var parts = path.Split('.', 2);
        var field = SettingNames.FieldsOf(message).FirstOrDefault(field => SettingNames.Of(field) == parts[0]);
        if (parts is not [_, var rest])
        {
            return field is { IsRepeated: true, IsMap: false };
        }

        if (field is { IsMap: true })
        {
            // An entry's name may itself have dots, so the path may go on after any of them.
            var entry = SettingNames.ValueOf(field);
            var afterDots = rest.Index().Where(letter => letter.Item == '.').Select(dot => rest[(dot.Index + 1)..]);
            return SettingNames.IsSection(entry) && afterDots.Any(inner => IsListPath(entry.MessageType, inner));
        }

        return field is not null && SettingNames.IsSection(field) && IsListPath(field.MessageType, rest);
    }
}
