using System.Text.Json;
using Biomech.Contracts.V1;
using Google.Protobuf.Reflection;

namespace Biomech.Contracts.Settings;

/// <summary>How users write fields and enum values: <c>synergy-analysis.rank_rule: r2-linear</c>.</summary>
public static class SettingNames
{
    public static string Of(FieldDescriptor field) =>
        field.ContainingType == AnalysisSettings.Descriptor ? field.Name.Replace('_', '-') : field.Name;

    public static string Of(EnumValueDescriptor value) =>
        value.Name[(JsonNamingPolicy.SnakeCaseUpper.ConvertName(value.EnumDescriptor.Name).Length + 1)..]
            .ToLowerInvariant().Replace('_', '-');

    /// <summary>Empty for the unspecified value.</summary>
    public static string Of(Enum value) =>
        value.ToString() == "Unspecified" ? "" : JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}
