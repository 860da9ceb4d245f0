using System.Collections;
using Biomech.Contracts.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Biomech.Contracts.Settings;

/// <summary>Checks numbers against the limits that their fields declare.</summary>
public static class SettingLimits
{
    /// <summary>What is wrong with the number, or null.</summary>
    public static string? Violation(FieldDescriptor field, double number)
    {
        var options = field.GetOptions();
        double? Limit(Extension<FieldOptions, double> limit) => options?.HasExtension(limit) == true ? options.GetExtension(limit) : null;

        var atLeast = Limit(OptionsExtensions.AtLeast);
        var above = Limit(OptionsExtensions.Above);
        var atMost = Limit(OptionsExtensions.AtMost);
        var requirement = number switch
        {
            _ when !double.IsFinite(number) => "a finite number",
            _ when number < atLeast => $"at least {atLeast}",
            _ when number <= above => $"above {above}",
            _ when number > atMost => $"at most {atMost}",
            _ => null,
        };
        return requirement is null ? null : $"'{field.Name}' must be {requirement}, not {number}.";
    }

    /// <summary>Everything wrong in settings that arrived as protobuf.</summary>
    public static IEnumerable<string> Violations(AnalysisSettings? settings)
    {
        var unknownLists = settings?.EmptyLists.Where(path => !EmptyLists.IsListPath(path)) ?? [];
        return unknownLists
            .Select(path => $"'{path}' in empty_lists is not a list; write its path as in emg-processing.measures.")
            .Concat(NumberViolations(settings));
    }

    private static IEnumerable<string> NumberViolations(IMessage? settings) =>
        from field in settings?.Descriptor.Fields.InFieldNumberOrder() ?? []
        where field.IsRepeated || field.Accessor.HasValue(settings)
        from value in Values(field.Accessor.GetValue(settings))
        from violation in value switch
        {
            IMessage child => NumberViolations(child),
            double number => [Violation(field, number)],
            int number => [Violation(field, number)],
            _ => Enumerable.Empty<string?>(),
        }
        where violation is not null
        select violation;

    private static IEnumerable<object> Values(object value) => value switch
    {
        IDictionary map => map.Values.Cast<object>(),
        IList list => list.Cast<object>(),
        _ => [value],
    };
}
