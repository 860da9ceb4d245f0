using System.Collections;
using System.Globalization;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using YamlDotNet.RepresentationModel;

namespace Biomech.Formats.Yaml;

/// <summary>Fills a protobuf message from YAML, so that a setting needs no code but its field.</summary>
internal sealed class MessageBinder(YamlSource source)
{
    private readonly HashSet<IList> _emptiedLists = new(ReferenceEqualityComparer.Instance);

    public T Bind<T>(YamlNode node) where T : IMessage, new()
    {
        var message = new T();
        Fill(message, node);
        return message;
    }

    /// <summary>Sets the field that a dotted path such as <c>kinematics.orientation</c> names.</summary>
    public void Set(IMessage message, YamlScalarNode path, YamlNode value)
    {
        SetField(message, path, value);
        if (message is AnalysisSettings settings && _emptiedLists.Count > 0)
        {
            var emptied = EmptyLists.ListsIn(settings).Where(found => _emptiedLists.Contains(found.List));
            settings.EmptyLists.Add([.. emptied.Select(found => found.Path).Except(settings.EmptyLists)]);
        }
    }

    private void SetField(IMessage message, YamlScalarNode path, YamlNode value)
    {
        var parts = (path.Value ?? "").Split('.', 2);
        var fields = SettingNames.FieldsOf(message.Descriptor).ToList();
        var field = fields.Find(field => Spelling.Same(parts[0], field.Name))
            ?? throw source.UnknownKey(path, fields.Select(SettingNames.Of));
        if (parts.Length == 1)
        {
            Assign(message, field, value);
        }
        else if (field.IsMap)
        {
            var rest = parts[1].Split('.', 2);
            var entry = rest.Length == 1 ? value : new YamlMappingNode { { rest[1], value } };
            Assign(message, field, new YamlMappingNode { { rest[0], entry } });
        }
        else if (SettingNames.IsSection(field))
        {
            // The rest of the path is parsed on the path's own line, so that an error in it names that line.
            var linesBefore = new string('\n', (int)path.Start.Line - 1);
            var rest = (YamlScalarNode)source.Parse($"{linesBefore}'{parts[1].Replace("'", "''")}'");
            Set(SettingsLayers.Child(message, field), rest, value);
        }
        else
        {
            throw source.Error(path, $"'{parts[0]}' has no keys of its own; give it a value.");
        }
    }

    private void Fill(IMessage message, YamlNode node)
    {
        foreach (var (key, value) in Entries(node, message.Descriptor.Fields.InDeclarationOrder().FirstOrDefault()?.Name ?? "key"))
        {
            source.Problems.Try(() => Set(message, key, value));
        }
    }

    private IEnumerable<(YamlScalarNode Key, YamlNode Value)> Entries(YamlNode node, string exampleKey) => node switch
    {
        YamlMappingNode mapping => mapping.Children.Select(entry =>
            (entry.Key as YamlScalarNode ?? throw source.Error(entry.Key, "a key must be plain text."), entry.Value)),
        _ when YamlSource.IsEmpty(node) => [],
        _ => throw source.Error(node, $"expected keys with values, such as '{exampleKey}: ...'."),
    };

    private void Assign(IMessage message, FieldDescriptor field, YamlNode node)
    {
        if (YamlSource.IsEmpty(node))
        {
            return;
        }

        if (field.IsMap)
        {
            var map = (IDictionary)field.Accessor.GetValue(message);
            foreach (var (key, value) in Entries(node, "name"))
            {
                var mapKey = Convert(field.MessageType.Fields["key"], field, key);
                if (map.Contains(mapKey) && map[mapKey] is IMessage existing)
                {
                    Fill(existing, value);
                }
                else
                {
                    map[mapKey] = Convert(SettingNames.ValueOf(field), field, value);
                }
            }
        }
        else if (field.IsRepeated)
        {
            var list = (IList)field.Accessor.GetValue(message);
            list.Clear();
            foreach (var item in node is YamlSequenceNode sequence ? sequence.Children : [node])
            {
                list.Add(Convert(field, field, item));
            }

            if (list.Count == 0)
            {
                _emptiedLists.Add(list);
            }
        }
        else if (field.FieldType == FieldType.Message)
        {
            Fill(SettingsLayers.Child(message, field), node);
        }
        else
        {
            field.Accessor.SetValue(message, Convert(field, field, node));
        }
    }

    private object Convert(FieldDescriptor type, FieldDescriptor setting, YamlNode node)
    {
        if (type.FieldType == FieldType.Message)
        {
            var message = type.MessageType.Parser.ParseFrom(ByteString.Empty);
            Fill(message, node);
            return message;
        }

        var text = (node as YamlScalarNode)?.Value?.Trim() ?? throw source.Error(node, $"'{setting.Name}' takes a single value here.");
        return type.FieldType switch
        {
            FieldType.String => text,
            FieldType.Bool => text.ToLowerInvariant() switch
            {
                "true" or "yes" or "on" => true,
                "false" or "no" or "off" => false,
                _ => throw source.Error(node, $"'{setting.Name}' must be true or false, not '{text}'."),
            },
            FieldType.Enum => Choice(type.EnumType, setting, node, text),
            FieldType.Double => Number(setting, node, text),
            FieldType.Int32 => WholeNumber(setting, node, text),
            _ => throw new NotSupportedException($"{setting.FullName}: a setting cannot be of type {type.FieldType}."),
        };
    }

    private object Choice(EnumDescriptor type, FieldDescriptor setting, YamlNode node, string text)
    {
        var choices = type.Values.Where(value => value.Number != 0).ToList();
        var chosen = choices.Find(choice => Spelling.Same(text, SettingNames.Of(choice))) ?? throw source.Error(
            node, $"'{setting.Name}' cannot be '{text}'; use one of {string.Join(", ", choices.Select(SettingNames.Of))}.");
        return Enum.ToObject(type.ClrType, chosen.Number);
    }

    private int WholeNumber(FieldDescriptor setting, YamlNode node, string text)
    {
        var number = Number(setting, node, text);
        if (!double.IsInteger(number) || Math.Abs(number) > int.MaxValue)
        {
            throw source.Error(node, $"'{setting.Name}' must be a whole number up to {int.MaxValue}, not '{text}'.");
        }

        return (int)number;
    }

    private double Number(FieldDescriptor setting, YamlNode node, string text)
    {
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) || !double.IsFinite(number))
        {
            throw source.Error(node, $"'{setting.Name}' must be a number with a decimal point, not '{text}'.");
        }

        if (SettingLimits.Violation(setting, number) is { } violation)
        {
            throw source.Error(node, violation);
        }

        return number;
    }
}
