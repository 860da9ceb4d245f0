using System.Collections;
using Biomech.Contracts.Settings;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using YamlDotNet.Serialization;

namespace Biomech.Formats.Yaml;

/// <summary>Writes a message as the YAML that <see cref="MessageBinder"/> reads.</summary>
internal static class MessageText
{
    public static string Of(IMessage message) => new SerializerBuilder().WithQuotingNecessaryStrings().Build().Serialize(Plain(message));

    private static bool IsSet(IMessage message, FieldDescriptor field) => field.HasPresence
        ? field.Accessor.HasValue(message)
        : field.Accessor.GetValue(message) is not ("" or ICollection { Count: 0 });

    private static object? Plain(object? value) => value switch
    {
        IMessage message => SettingNames.FieldsOf(message.Descriptor)
            .Where(field => IsSet(message, field))
            .ToDictionary(SettingNames.Of, field => Plain(field.Accessor.GetValue(message))),
        IDictionary map => map.Keys.Cast<object>().ToDictionary(key => key, key => Plain(map[key])),
        IList list => list.Cast<object>().Select(Plain).ToList(),
        Enum choice => SettingNames.Of(choice),
        _ => value,
    };
}
