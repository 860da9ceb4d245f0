using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Formats;

namespace Biomech.Gateway.Studies;

/// <summary>Under a study's definition, a site's file gives only the facts of how a recording was made.</summary>
internal static class HeldSettings
{
    private const int MostNamed = 8;

    /// <summary>The protocol and layers of settings by which a recording is analysed. Without a definition, they are its own.</summary>
    public static Recording LayersOf(Recording sent, StudyDefinition? definition)
    {
        if (definition is null)
        {
            return sent;
        }

        bool IsNamed(Protocol held) => Spelling.Same(sent.Protocol?.Name ?? "", held.Name);
        return new Recording
        {
            Protocol = definition.Protocols.FirstOrDefault(IsNamed) ?? definition.Protocols.FirstOrDefault() ?? sent.Protocol,
            StudyAnalysis = SettingsLayers.Merge(definition.Analysis, SiteFacts.In(sent.StudyAnalysis)),
            Analysis = SiteFacts.In(sent.Analysis),
        };
    }

    /// <summary>Tells a site what of its file the study does not use.</summary>
    public static IEnumerable<string> WarningsFor(Recording sent, StudyDefinition definition)
    {
        var held = LayersOf(sent, definition);
        if (sent.Protocol is { } own && !own.Equals(held.Protocol))
        {
            yield return $"It is analysed by the study's own protocol '{held.Protocol.Name}', which differs from '{own.Name}' as sent.";
        }

        var asked = SettingsLayers.Merge(sent.StudyAnalysis, sent.Analysis);
        var used = SettingValues.Of(SettingsLayers.Resolve(held));
        var wanted = SettingValues.Of(SettingsLayers.Resolve(held, asked));
        var unused = SettingValues.PathsIn(asked).Where(path => used.GetValueOrDefault(path) != wanted.GetValueOrDefault(path)).ToList();
        if (unused.Count > 0)
        {
            yield return $"The study's definition decides these settings, so the study file's are not used: {Listed(unused)}. "
                + "Remove them from the file, or ask the study's analyst to change the definition.";
        }
    }

    public static string Listed(IReadOnlyList<string> paths) =>
        string.Join(", ", paths.Take(MostNamed)) + (paths.Count > MostNamed ? $" and {paths.Count - MostNamed} more" : "");
}
