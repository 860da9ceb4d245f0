using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using Biomech.Contracts.Design;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Testing;

namespace Biomech.EndToEnd.Tests;

public sealed class StudyDesignTests : IDisposable
{
    private const string Curves = "mean_curves: {enabled: true}";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Label_WhoseLevelIsAffected_DoesNotPoolTheArms()
    {
        var results = await RunAsync("time", ["pre", "post"], "mean_curves: {enabled: false}", further: ", trained_arm: affected");

        var page = WebUtility.HtmlDecode(results.Text("report/participants/lab/P01.html"));
        var changes = Regex.Matches(page, "Elbow flexion</td><td>(\\w+)</td>.*<td>([+-]?[\\d.]+)</td></tr>")
            .ToDictionary(row => row.Groups[1].Value, row => Results.Number(row.Groups[2].Value));
        Assert.Equal(20, changes["affected"], 0.5);
        Assert.Equal(0, changes["unaffected"], 0.5);
    }

    [Theory]
    [InlineData("synergy-analysis: {baseline_condition: control}")]
    [InlineData("design: {baselines: {feedback: control}}")]
    public async Task Baseline_NamedOutsideKinematics_ServesItToo(string setting)
    {
        var results = await RunAsync("feedback", ["control", "mirror"], Curves, setting);

        var changes = results.Rows("outcomes.csv").FindAll(row => (row["measure"], row["target"]) == ("ilsk_area_change", "angle"));

        // The gap between the arms falls from 40° to 20°.
        Assert.Equal("mirror", Assert.Single(changes)["feedback"]);
        Assert.Equal(-50, Results.Number(changes[0]["value"]), 1.0);
    }

    [Fact]
    public async Task Baseline_ThatMatchesNoRecording_IsReported()
    {
        var results = await RunAsync("feedback", ["control", "mirror"], Curves, "design: {baselines: {feedback: contrl}}");

        Assert.Contains("The baseline feedback: contrl matches no recording", results.Text("run.json"));
        Assert.Contains("so the conditions control and mirror were not compared", results.Text("run.json"));
    }

    [Theory]
    [InlineData("control", "", "control", "control")]
    [InlineData("", "control", "control", "control")]
    [InlineData("control", "sham", "control", "sham")]
    [InlineData("none", "sham", "none", "sham")]
    [InlineData("", "", "none", "none")]
    public void Baseline_InTheServicesOwnSettings_IsSharedUnlessEachNamesOne(
        string ofCurves, string ofSynergies, string expectedOfCurves, string expectedOfSynergies)
    {
        var typed = new AnalysisSettings { Kinematics = new() { MeanCurves = new() }, SynergyAnalysis = new() };
        if (ofCurves != "")
        {
            typed.Kinematics.MeanCurves.BaselineCondition = ofCurves;
        }

        if (ofSynergies != "")
        {
            typed.SynergyAnalysis.BaselineCondition = ofSynergies;
        }

        var input = InputOf(typed, Side.Left, "feedback", "mirror");
        string[] levels = ["sham", "control", "none"];
        var labels = levels.Select(level => new Dictionary<string, string> { ["feedback"] = level }).ToList();
        string BaselineWith(string own) => new StudyDesign([input]).ContrastOf("feedback", own, labels).Baseline;

        Assert.Equal(expectedOfCurves, BaselineWith(input.Settings.Kinematics.MeanCurves.BaselineCondition));
        Assert.Equal(expectedOfSynergies, BaselineWith(input.Settings.SynergyAnalysis.BaselineCondition));
    }

    [Fact]
    public void Arm_IsActed_OnlyWhereThatIsDeclaredAndOneArmWasRecorded()
    {
        var acted = new Comparison { Factor = "condition", Levels = { "unaffected", "affected" }, Pool = { "arm" } };
        var declaring = new AnalysisSettings { Statistics = new() { Comparisons = { ["angles"] = acted } } };
        var actor = InputOf(declaring, Side.Right, "condition", "affected");
        var otherArm = InputOf(declaring, Side.Left, "condition", "affected");
        var undeclared = InputOf(new AnalysisSettings(), Side.Right, "condition", "affected");

        Assert.Equal("affected", new StudyDesign([actor]).CellOf(actor.Recording).Arm);
        Assert.Equal("unaffected", new StudyDesign([actor, otherArm]).CellOf(actor.Recording).Arm);
        Assert.Equal("unaffected", new StudyDesign([undeclared]).CellOf(undeclared.Recording).Arm);
    }

    [Theory]
    [InlineData("", "baseline", "week 2", "week 10", "follow-up")]
    [InlineData("week 0", "week 0", "discharge", "pre")]
    public void Visits_RunFromTheBaselineToTheFollowUp(string declared, params string[] ordered)
    {
        var settings = new AnalysisSettings { Design = new() { Baselines = { ["time"] = declared } } };
        var design = new StudyDesign([InputOf(settings, Side.Left, "time", ordered[0])]);

        var visits = ordered.Reverse().Select(level => design.ConditionOf([KeyValuePair.Create("time", level)]));

        Assert.Equal(ordered, visits.Order(Condition.VisitOrder).Select(visit => visit.Levels));
    }

    private static RecordingInput InputOf(AnalysisSettings settings, Side side, string label, string level)
    {
        var recording = new Recording { Participant = new() { Affected = Side.Left }, Side = side, Analysis = settings };
        recording.Labels.Add(label, level);
        return new RecordingInput { Recording = recording, Settings = SettingsLayers.Resolve(recording) };
    }

    /// <summary>The sound elbow bends by 90° at both levels, and the affected one by 50° and then 70°.</summary>
    private async Task<Results> RunAsync(string label, string[] levels, string kinematics, string setting = "", string further = "")
    {
        var study = new StringBuilder($$$"""
            name: design
            analysis:
              kinematics:
                {{{kinematics}}}
                tasks: {bend: {main_angle: elbow_flexion}}
              {{{setting}}}
            participants: [{id: P01, site: lab, affected: left}]
            recordings:

            """);
        _folder.Write("events.tsv", "onset\tduration\ttrial_type\n0.5\t2\tbend\n2.5\t2\tbend\n");
        foreach (var (side, level, rangeDeg) in
            new[] { ("right", levels[0], 90), ("right", levels[1], 90), ("left", levels[0], 50), ("left", levels[1], 70) })
        {
            var anglesDeg = Enumerable.Range(0, 500).Select(sample => rangeDeg * (1 - double.CosPi((sample / 100.0) - 0.5)) / 2);
            _folder.Write($"{rangeDeg}.csv", $"elbow_flexion\n{string.Join('\n', anglesDeg)}\n");
            study.Append(null, $$"""
                  - id: {{side}}-{{level}}
                    participant: P01
                    side: {{side}}
                    labels: { {{label}}: {{level}}{{further}} }
                    events: events.tsv
                    files: [{path: {{rangeDeg}}.csv, rate_hz: 100, signals: [{kind: angle, from: elbow_flexion, unit: deg}]}]

                """);
        }

        await Command.SucceedAsync("run", _folder.Write("study.yaml", study.ToString()), "--out", _folder.PathOf("out"));
        return new Results(_folder.PathOf("out"));
    }
}
