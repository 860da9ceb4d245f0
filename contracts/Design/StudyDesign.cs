using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;

namespace Biomech.Contracts.Design;

/// <summary>
/// The only code that decides arm, cohort, condition, visit order and baseline. Arm and cohort follow from the participant's facts and
/// from what the protocol or study declares, never from what a label happens to say.
/// </summary>
public sealed class StudyDesign
{
    /// <summary>The default of the services' <c>baseline_condition</c>.</summary>
    internal const string DefaultBaseline = "none";

    private const string CohortFact = "cohort";

    // The services' default comes first, so that it wins where a label has several of these.
    private static readonly string[] UsualBaselines = [DefaultBaseline, "baseline", "pre", "before"];

    private readonly SortedDictionary<string, string> _baselines = new(StringComparer.Ordinal);
    private readonly Dictionary<string, string> _armLabelByProtocol = [];
    private readonly HashSet<(string Protocol, string Site, string Id)> _patientsWithBothArms;

    /// <param name="recordings">Those of a step that reads labels.</param>
    public StudyDesign(IReadOnlyCollection<RecordingInput> recordings)
    {
        foreach (var input in recordings)
        {
            var declared = input.Settings?.Design ?? new DesignSettings();
            foreach (var (label, baseline) in declared.Baselines)
            {
                _baselines.TryAdd(label, baseline);
            }

            if (declared.ArmLabel != "")
            {
                _armLabelByProtocol.TryAdd(ProtocolOf(input.Recording), declared.ArmLabel);
            }
        }

        _patientsWithBothArms = recordings
            .Select(input => input.Recording)
            .Where(recording => ArmOf(recording) != "")
            .GroupBy(PersonInProtocol, ArmOf)
            .Where(arms => arms.Distinct().Count() > 1)
            .Select(arms => arms.Key)
            .ToHashSet();
    }

    /// <summary>Affected or unaffected; empty when the recording's side or the participant's affected side is unknown.</summary>
    public static string ArmOf(Recording recording)
    {
        var affected = recording.Participant?.Affected ?? Side.Unspecified;
        if (recording.Side == Side.Unspecified || affected == Side.Unspecified)
        {
            return "";
        }

        return recording.Side == affected ? ArmNames.Affected : ArmNames.Unaffected;
    }

    /// <summary>Affected or unaffected; else left or right; else empty.</summary>
    public static string ArmOrSideOf(Recording recording)
    {
        var arm = ArmOf(recording);
        return arm == "" ? SettingNames.Of(recording.Side) : arm;
    }

    /// <summary>What tells an arm from its owner's other one: affected or not; else dominant or not; else its side.</summary>
    public static string RoleOf(Recording recording)
    {
        var dominant = recording.Participant.Dominant;
        if (ArmOf(recording) != "" || dominant == Side.Unspecified)
        {
            return ArmOrSideOf(recording);
        }

        return recording.Side == dominant ? ArmNames.Dominant : ArmNames.NonDominant;
    }

    /// <summary>The arm that the other is compared with: the unaffected one, else the dominant one, else the right.</summary>
    public static Side ReferenceSideOf(Participant participant) => participant switch
    {
        { Affected: Side.Left } => Side.Right,
        { Affected: Side.Right } => Side.Left,
        { Dominant: Side.Left } => Side.Left,
        _ => Side.Right,
    };

    /// <summary>The participant's fact <c>cohort</c>; without it, stroke for someone with an affected side and else healthy.</summary>
    public static string CohortOf(Participant participant)
    {
        if (participant.Facts.GetValueOrDefault(CohortFact) is { Length: > 0 } given)
        {
            return given;
        }

        return participant.Affected == Side.Unspecified ? CohortNames.Healthy : CohortNames.Stroke;
    }

    /// <param name="trialLabels">Labels that vary within the recording. They overrule its own.</param>
    public DesignCell CellOf(Recording recording, IEnumerable<KeyValuePair<string, string>>? trialLabels = null)
    {
        var labels = (trialLabels ?? []).UnionBy(recording.Labels, label => label.Key).ToDictionary();
        var arm = ArmOrSideOf(recording);
        var armLabel = _armLabelByProtocol.GetValueOrDefault(ProtocolOf(recording), "");
        var played = labels.GetValueOrDefault(armLabel, "");

        // A patient who was recorded with both arms acts nothing, and those arms must never be pooled.
        var isActed = played is ArmNames.Affected or ArmNames.Unaffected && !_patientsWithBothArms.Contains(PersonInProtocol(recording));
        if (isActed)
        {
            arm = played;
        }

        if (played == arm)
        {
            labels.Remove(armLabel);
        }

        return new DesignCell(arm, isActed, CohortOf(recording.Participant), labels, ConditionOf(labels));
    }

    /// <summary>Whether a protocol's participants act the affected and the unaffected arm under this label.</summary>
    public bool IsArmLabel(string protocol, string label) => _armLabelByProtocol.GetValueOrDefault(protocol) == label;

    public Condition ConditionOf(IEnumerable<KeyValuePair<string, string>> labels)
    {
        var byName = labels.OrderBy(label => label.Key, StringComparer.Ordinal);
        return new Condition([.. byName.Select(label => (label.Key, label.Value, StageOf(label.Key, label.Value)))]);
    }

    /// <summary>What an analysis compares within a participant.</summary>
    /// <param name="label">Its <c>condition_label</c>. Where nothing has that label, one that has a declared baseline is taken.</param>
    /// <param name="baseline">Its <c>baseline_condition</c>. Left at its default, it gives way to the design's.</param>
    /// <param name="analysed">The labels of all that it analyses.</param>
    public Contrast ContrastOf(string label, string baseline, IReadOnlyCollection<IReadOnlyDictionary<string, string>> analysed)
    {
        var compared = _baselines.Keys.Prepend(label).FirstOrDefault(name => analysed.Any(labels => labels.ContainsKey(name)), label);
        var levels = analysed.Select(labels => labels.GetValueOrDefault(compared)).OfType<string>().Distinct().ToList();
        if (baseline != DefaultBaseline)
        {
            return new Contrast(compared, baseline, levels);
        }

        var usual = UsualBaselines.SelectMany(name => levels.Where(level => HasWord(level, name)));
        return new Contrast(compared, DeclaredBaselineOf(compared) ?? usual.FirstOrDefault(baseline), levels);
    }

    /// <summary>A warning for each declared baseline that is none of the study's levels.</summary>
    /// <param name="labels">Those of all the study's recordings and trials.</param>
    public IEnumerable<string> UnmatchedBaselines(IEnumerable<KeyValuePair<string, string>> labels)
    {
        var levels = labels.Distinct().ToLookup(label => label.Key, label => label.Value);
        foreach (var label in _baselines.Keys)
        {
            if (DeclaredBaselineOf(label) is { } baseline && !levels[label].Contains(baseline))
            {
                var found = string.Join(", ", levels[label].Order(StringComparer.Ordinal).DefaultIfEmpty("missing"));
                yield return $"The baseline {label}: {baseline} matches no recording; that label's levels are {found}. "
                    + "Correct the labels, or design.baselines or baseline_condition in the settings.";
            }
        }
    }

    private static string ProtocolOf(Recording recording) => recording.Protocol?.Name ?? "";

    private static (string Protocol, string Site, string Id) PersonInProtocol(Recording recording) =>
        (ProtocolOf(recording), recording.Participant.Site, recording.Participant.Id);

    private static bool HasWord(string level, string word) => level.Split(' ').Contains(word, StringComparer.OrdinalIgnoreCase);

    private string? DeclaredBaselineOf(string label)
    {
        var baseline = _baselines.GetValueOrDefault(label, DesignDeclarations.Unnamed);
        return baseline == DesignDeclarations.Unnamed ? null : baseline;
    }

    private Stage StageOf(string label, string level)
    {
        var declared = DeclaredBaselineOf(label);
        var isUsualBaseline = Array.Exists(UsualBaselines, name => HasWord(level, name));
        if (level == declared || (declared is null && isUsualBaseline))
        {
            return Stage.Baseline;
        }

        return level.Contains("follow", StringComparison.OrdinalIgnoreCase) ? Stage.FollowUp : Stage.Between;
    }
}
