using System.Collections;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using YamlDotNet.Serialization;

namespace Biomech.Formats.Yaml;

/// <summary>Writes a message as the YAML that <see cref="MessageBinder"/> reads.</summary>
internal static class MessageText
{
    public static string Of(object value) => new SerializerBuilder().WithQuotingNecessaryStrings().Build().Serialize(Plain(value));

    /// <summary>Whether the field was given a value, which may be a list that is set to be empty.</summary>
    private static bool IsSet(IMessage message, FieldDescriptor field, HashSet<object> emptied)
    {
        var value = field.Accessor.GetValue(message);
        var isEmpty = value is "" or ICollection { Count: 0 };
        return field.HasPresence ? field.Accessor.HasValue(message) : !isEmpty || emptied.Contains(value);
    }

    private static object? Plain(object? value) => Plain(value, new HashSet<object>(ReferenceEqualityComparer.Instance));

    private static object? Plain(object? value, HashSet<object> emptied)
    {
        if (value is AnalysisSettings settings)
        {
            var lists = EmptyLists.ListsIn(settings).Where(found => settings.EmptyLists.Contains(found.Path));
            emptied.UnionWith(lists.Select(found => found.List));
        }

        return value switch
        {
            IMessage message => SettingNames.FieldsOf(message.Descriptor)
                .Where(field => IsSet(message, field, emptied))
                .ToDictionary(SettingNames.Of, field => Plain(field.Accessor.GetValue(message), emptied)),
            IDictionary map => map.Keys.Cast<object>().ToDictionary(key => key, key => Plain(map[key], emptied)),
            IList list => list.Cast<object>().Select(item => Plain(item, emptied)).ToList(),
            Enum choice => SettingNames.Of(choice),
            _ => value,
        };
    }
}
