using Biomech.Contracts;
using Biomech.Contracts.V1;
using YamlDotNet.RepresentationModel;

namespace Biomech.Formats.Yaml;

public static class SettingAssignments
{
    /// <summary>Reads assignments of the form <c>SERVICE.KEY=VALUE</c>, where the value is YAML.</summary>
    public static AnalysisSettings Parse(params IEnumerable<string> assignments)
    {
        var settings = new AnalysisSettings();
        foreach (var assignment in assignments)
        {
            var source = new YamlSource($"--set {assignment}", HasLines: false);
            if (assignment.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } path, { Length: > 0 } value])
            {
                throw new BadInputException($"{source.Name}: write SERVICE.KEY=VALUE, such as synergy-analysis.rank=3.");
            }

            new MessageBinder(source).Set(settings, new YamlScalarNode(path), source.Parse(value));
        }

        return settings;
    }
}
