using System.Text.Json;
using Biomech.Contracts.V1;
using Google.Protobuf.Reflection;

namespace Biomech.Contracts.Settings;

/// <summary>How users write fields and enum values: <c>synergy-analysis.rank_rule: r2-linear</c>.</summary>
public static class SettingNames
{
    /// <summary>The fields that users write and read. They give an empty list as <c>[]</c>, never by its path.</summary>
    public static IEnumerable<FieldDescriptor> FieldsOf(MessageDescriptor message) => message.Fields.InDeclarationOrder()
        .Where(field => message != AnalysisSettings.Descriptor || field.FieldNumber != AnalysisSettings.EmptyListsFieldNumber);

    /// <summary>Whether the field holds one message, whose fields are keys of their own.</summary>
    public static bool IsSection(FieldDescriptor field) => field is { FieldType: FieldType.Message, IsRepeated: false };

    /// <summary>The field that describes a map's values.</summary>
    public static FieldDescriptor ValueOf(FieldDescriptor map) => map.MessageType.Fields["value"];

    public static string Of(FieldDescriptor field) =>
        field.ContainingType == AnalysisSettings.Descriptor ? field.Name.Replace('_', '-') : field.Name;

    public static string Of(EnumValueDescriptor value)
    {
        var prefix = $"{JsonNamingPolicy.SnakeCaseUpper.ConvertName(value.EnumDescriptor.Name)}_";
        return value.Name[prefix.Length..].ToLowerInvariant().Replace('_', '-');
    }

    /// <summary>Empty for the unspecified value.</summary>
    public static string Of(Enum value) =>
        value.ToString() == "Unspecified" ? "" : JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}
