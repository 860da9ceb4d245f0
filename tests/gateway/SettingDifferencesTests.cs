using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Formats.Yaml;
using Biomech.Gateway.Planning;

namespace Biomech.Gateway.Tests;

public class SettingDifferencesTests
{
    [Fact]
    public void ComparisonOfOneSite_CoversBoth_AndTheirDisagreementsAreStated()
    {
        var input = InputOf(["statistics.comparisons.arms={test: paired-t}", "statistics.alpha=0.01"], ["statistics.alpha=0.1"]);

        Assert.All(input.Recordings, recording => Assert.Equal(input.StudySettings.Statistics, recording.Settings.Statistics));
        Assert.Equal(
            [("statistics.alpha", "0.01", "0.1", "0.1"), ("statistics.comparisons", "[arms]", "", "[arms]")],
            input.SettingConflicts.Select(found => (found.Setting, found.ValueBySite["north"], found.ValueBySite["south"], found.Used)));
    }

    [Fact]
    public void OtherFilter_IsDisputed_ButNotWhatDescribesARecording()
    {
        var input = InputOf(
            ["kinematics.lengths.forearm_m=0.3", "synchronizer.clocks.emg.offset_s=2", "kinematics.markers.up_axis=y"],
            ["emg-processing.filter={high_pass_hz: 250, notch_hz: 60}", "kinematics.calibration.forward_axes.forearm=x"]);

        Assert.Equal(
            [("emg-processing.filter.high_pass_hz", "30"), ("emg-processing.filter.high_pass_hz", "250")],
            input.Recordings.SelectMany(recording => recording.DisputedSettings).Select(entry => (entry.Key, entry.Value)));
        Assert.Empty(input.SettingConflicts);
    }

    private static StepInput InputOf(string[] north, string[] south)
    {
        static RunRecording At(string site, string[] settings)
        {
            var recording =
                new Recording { Id = site, Participant = new() { Site = site }, StudyAnalysis = SettingAssignments.Parse(settings) };
            return new RunRecording(new PlannedRecording(), recording, SettingsLayers.Resolve(recording));
        }

        RunRecording[] recordings = [At("north", north), At("south", south)];
        var input = new StepInput
        {
            Recordings = { recordings.Select(_ => new RecordingInput { Settings = new() }) },
            StudySettings = StepInputs.StudySettings(new RunPlan(), recordings),
        };
        SettingDifferences.AddTo(input, StatisticsSteps.Tests, new RunPlan(), recordings);
        return input;
    }
}
