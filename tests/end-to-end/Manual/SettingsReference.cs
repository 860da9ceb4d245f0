using System.Text;
using System.Text.RegularExpressions;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Testing;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Biomech.EndToEnd.Tests.Manual;

/// <summary>Writes docs/settings.md from the settings' messages and the comments in their files.</summary>
internal static class SettingsReference
{
    public static string Write()
    {
        var text = new StringBuilder("""
            # Settings
            <!-- Made from contracts/biomech/v1/*_settings.proto: BIOMECH_UPDATE_DOCS=1 tests/run EndToEnd -class '*ManualTests' -->
            Give settings under `analysis` in a protocol, a study or a recording, or as `--set SERVICE.KEY=VALUE`; a later one wins.
            A list, even `[]`, replaces an earlier list, and named entries (`NAME`) merge by name. `run.json` states those that were used.
            ```yaml
            analysis:
              kinematics: {orientation: madgwick}
              synergy-analysis: {rank_rule: r2-linear}
            ```

            """);
        foreach (var service in SettingNames.FieldsOf(AnalysisSettings.Descriptor)
            .Where(field => field.MessageType.Fields.InDeclarationOrder().Any()))
        {
            text.Append($"\n## {SettingNames.Of(service)}\n| Key | Default | Meaning |\n|---|---|---|\n");
            text.AppendJoin("", Rows(service.MessageType, prefix: "", []));
        }

        return text.ToString().ReplaceLineEndings("\n");
    }

    /// <param name="listed">Where each message's keys were first given.</param>
    private static IEnumerable<string> Rows(MessageDescriptor message, string prefix, Dictionary<MessageDescriptor, string> listed)
    {
        foreach (var field in message.Fields.InDeclarationOrder())
        {
            var value = field.IsMap ? field.MessageType.Fields[2] : field;
            var key = prefix + SettingNames.Of(field) + (field.IsMap ? ".NAME" : field.IsRepeated ? "[]" : "");
            var nested = value.FieldType == FieldType.Message ? value.MessageType : null;
            var isNew = nested is not null && listed.TryAdd(nested, key);
            var comment = CommentOn(message, $@"\b{field.Name} = \d+");
            var meaning = string.Join(
                ' ', new[] { comment, Limits(field), Choices(value), nested is null || isNew ? "" : $"The keys of `{listed[nested]}`." });
            yield return $"| `{key}` | {DefaultOf(field)} | {Regex.Replace(meaning, " +", " ").Trim().Replace("|", "\\|")} |\n";
            foreach (var row in isNew ? Rows(nested, $"{key}.", listed) : [])
            {
                yield return row;
            }
        }
    }

    private static string DefaultOf(FieldDescriptor field) => !field.ToProto().HasDefaultValue ? ""
        : field.FieldType == FieldType.Enum ? $"`{SettingNames.Of(field.EnumType.FindValueByName(field.ToProto().DefaultValue))}`"
        : $"`{field.ToProto().DefaultValue}`";

    private static string Limits(FieldDescriptor field)
    {
        (string Words, Extension<FieldOptions, double> Limit)[] kinds =
            [("at least", OptionsExtensions.AtLeast), ("above", OptionsExtensions.Above), ("at most", OptionsExtensions.AtMost)];
        var limits = kinds.Where(kind => field.GetOptions()?.HasExtension(kind.Limit) == true)
            .Select(kind => $"{kind.Words} {field.GetOptions().GetExtension(kind.Limit)}").ToList();
        return limits.Count == 0 ? "" : $"({string.Join(", ", limits)})";
    }

    private static string Choices(FieldDescriptor field) => field.FieldType != FieldType.Enum ? "" : string.Concat(
        from choice in field.EnumType.Values
        where !choice.Name.EndsWith("_UNSPECIFIED", StringComparison.Ordinal)
        select $"<br>`{SettingNames.Of(choice)}` {CommentOn(field.EnumType, $@"\b{choice.Name} = \d+")}".TrimEnd());

    private static string CommentOn(IDescriptor owner, string declaration)
    {
        var lines = File.ReadLines(Repository.PathOf($"contracts/{owner.File.Name}")).Select(line => line.Trim())
            .SkipWhile(line => !Regex.IsMatch(line, $"^(message|enum) {owner.Name} "))
            .TakeWhile(line => line.StartsWith("//", StringComparison.Ordinal) || !Regex.IsMatch(line, declaration));
        return string.Join(' ', lines.Reverse().TakeWhile(line => line.StartsWith("//", StringComparison.Ordinal)).Reverse()
            .Select(line => line[2..].Trim()));
    }
}
