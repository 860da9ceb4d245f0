using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Formats.Studies;
using Biomech.Formats.Yaml;
using Biomech.Testing;

namespace Biomech.Formats.Tests;

public sealed class EmptyListTests
{
    private const string Pairs = "{emg-processing: {pairs: [biceps/triceps]}}";
    private const string NoPairs = "{emg-processing: {pairs: []}}";

    [Theory]
    [InlineData(Pairs, "{}", "{}", 1)]
    [InlineData(Pairs, NoPairs, "{}", 0)]
    [InlineData(Pairs, "{}", NoPairs, 0)]
    [InlineData("{}", Pairs, "{emg-processing.pairs: []}", 0)]
    [InlineData(Pairs, NoPairs, Pairs, 1)]
    [InlineData(NoPairs, Pairs, "{}", 1)]
    public void List_OfTheLastLayerThatGivesIt_Wins(string ofProtocol, string ofStudy, string ofRecording, int pairs)
    {
        using var folder = new ScratchFolder();
        folder.Write("emg.csv", "");
        folder.Write("protocol.yaml", $"analysis: {ofProtocol}");
        var study = folder.Write("study.yaml", $$"""
            name: lists
            protocol: protocol.yaml
            analysis: {{ofStudy}}
            participants: [{id: P01}]
            recordings: [{id: first, participant: P01, files: [{path: emg.csv}], analysis: {{ofRecording}} }]
            """);

        var settings = SettingsLayers.Resolve(StudyFile.Read(study).Recordings[0].Facts);

        Assert.Equal(pairs, settings.EmgProcessing.Pairs.Count);
    }

    [Fact]
    public void EmptyList_InANamedEntry_OutlastsStoringAndLaterRequests()
    {
        var recording = new Recording { Analysis = SettingAssignments.Parse("kinematics.tasks={a.b: {angles: [x]}, c: {angles: [y]}}") };
        var first = AnalysisSettings.Parser.ParseFrom(SettingAssignments.Parse("kinematics.tasks={a.b: {angles: []}}").ToCanonicalBytes());
        var overrides = SettingsLayers.Merge(first, SettingAssignments.Parse("emg-processing.measures=[]"));

        var tasks = SettingsLayers.Resolve(recording, overrides).Kinematics.Tasks;

        Assert.Empty(tasks["a.b"].Angles);
        Assert.Equal(["y"], tasks["c"].Angles);
        Assert.Empty(SettingLimits.Violations(overrides));
    }

    [Fact]
    public void EmptyList_ThatReplacesNothing_ChangesNoStepsInput()
    {
        var emptied = SettingsLayers.Resolve(new Recording(), SettingAssignments.Parse("emg-processing.measures=[]"));
        var plain = SettingsLayers.Resolve(new Recording());

        Assert.All(StepCatalog.All, step => Assert.Equal(SettingsLayers.Select(plain, step), SettingsLayers.Select(emptied, step)));
    }

    [Theory]
    [InlineData("emg-processing.measure")]
    [InlineData("synergy-analysis.rank")]
    [InlineData("kinematics.tasks")]
    public void Path_OfNoList_IsRefused(string path) =>
        Assert.Contains(path, Assert.Single(SettingLimits.Violations(new AnalysisSettings { EmptyLists = { path } })));
}
