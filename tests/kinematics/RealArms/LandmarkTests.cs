using Biomech.Contracts.V1;
using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Evidence;
using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Tests.RealArms;

/// <summary>Bonfiglio's optical landmarks against angles that were computed from them with NumPy and SciPy.</summary>
public class LandmarkTests
{
    private const string Drinking = "18-drinking";

    private static readonly Dictionary<string, string> PlugInGait = new()
    {
        ["C7"] = "C7",
        ["T8"] = "T10",
        ["IJ"] = "CLAV",
        ["PX"] = "STRN",
        ["AC"] = "RSHO",
        ["LAC"] = "LSHO",
        ["EL"] = "RELB",
        ["RS"] = "RWRA",
        ["US"] = "RWRB",
        ["MCP3"] = "RFIN",
    };

    [Fact]
    public void EveryTrial_IsWithinADegreeOfItsReferenceAndHasNoWarning() => Assert.All(PublicArms.RawTrials, trial =>
    {
        var analysis = Analyse(PublicArms.Markers(trial, PublicArms.Settings("shoulder_form=sagittal")));

        Assert.Equal("", analysis.Warnings());
        AssertWithin(1, analysis, trial);
    });

    [Fact]
    public void AnyLaboratoryFrame_AndTheMirroredArm_GiveTheSameAngles()
    {
        var usual = Analyse(PublicArms.Markers(Drinking, PublicArms.Settings()));
        var yUp = Quat.AboutY(2.1) * Quat.AboutX(-Math.PI / 2);
        double[][] Moved(double[][] axes) => Vec3.Unzip(
            [.. Vec3.Zip(axes).Select(point => (yUp * (point with { X = -point.X })) + new Vec3(3, 1, -2))]);
        var moved = PublicArms.Markers(Drinking, PublicArms.Settings(), (name, axes) =>
            name == "LAC" ? null : (name, Moved(axes)));

        var other = Analyse(new MovementRecording(moved.Signals, moved.Trials, Side.Left, moved.Settings));

        Assert.Equal(usual.Series.Angles.Keys, other.Series.Angles.Keys);
        Assert.All(usual.Series.Angles.Concat(usual.Series.Positions), series => Assert.Equal(
            series.Value, other.Series.Angles.GetValueOrDefault(series.Key)
                ?? other.Series.Positions[series.Key], (a, b) => a.Equals(b) || Math.Abs(a - b) < 1e-6));
    }

    [Theory]
    [InlineData(true, 5)]
    [InlineData(false, 12)]
    public void PlugInGait_WithoutTheShoulderCentre_StaysNear(bool hasMedialElbow, double limitDeg)
    {
        var names = new Dictionary<string, string>(PlugInGait);
        if (hasMedialElbow)
        {
            names["EM"] = "RMELB";
        }

        var analysis = Analyse(PublicArms.Markers(Drinking, PublicArms.Settings(), (name, axes) =>
            names.TryGetValue(name, out var own) ? (own, axes) : null));

        var scores = PublicArms.ReferenceOf(Drinking).Keys.Skip(1)
            .Select(angle => AngleScore.Of(Drinking, angle, analysis, PublicArms.ReferenceOf(Drinking))).ToList();
        scores.ForEach(score => TestContext.Current.TestOutputHelper.WriteLine(
            $"{score.Angle}: {score.RmsDeg:0.0}, without offset {score.WithoutOffsetDeg:0.0}"));
        Assert.All(scores.Where(score => score.Flags.Length == 0), score => Assert.InRange(score.RmsDeg, 0, limitDeg));
        Assert.Equal(hasMedialElbow, scores.TrueForAll(score => score.Flags.Length == 0));
    }

    [Theory]
    [InlineData("EL", "EM")]
    [InlineData("EL", "RS")]
    public void LabelsThatChangeForAWhile_AreChangedBack(string first, string second)
    {
        var recording = PublicArms.Markers(Drinking, PublicArms.Settings());
        var pair = recording.Signals.Where(signal => signal.Name == first || signal.Name == second).ToArray();
        foreach (var (own, other) in pair[0].Channels.Zip(pair[1].Channels))
        {
            var kept = own[700..760];
            other.AsSpan(700..760).CopyTo(own.AsSpan(700));
            kept.CopyTo(other, 700);
        }

        var analysis = Analyse(recording);

        Assert.Equal("", analysis.Warnings());
        AssertWithin(0.1, analysis, Drinking);
    }

    [Fact]
    public void AMarkerThatStrays_FlagsOnlyItsAnglesAndItsMoments()
    {
        var recording = PublicArms.Markers(Drinking, PublicArms.Settings());
        recording.Signals.Single(signal => signal.Name == "RS").Channels[2].AsSpan(1200..1260).Clear();

        var doubts = Analyse(recording).Log.Details.Doubts.Where(doubt => doubt.Flag == "marker_misplaced").ToList();

        Assert.Contains(doubts, doubt => doubt.Angle == "forearm_pronation");
        Assert.DoesNotContain(doubts, doubt => doubt.Angle.StartsWith("shoulder", StringComparison.Ordinal));
        Assert.All(doubts, doubt => Assert.Equal(0.5, doubt.EndS - doubt.StartS, 0.02));
    }

    [Fact]
    public void TheOtherSide_IsNamedAndGivesNoArmAngle()
    {
        var right = PublicArms.Markers(Drinking, PublicArms.Settings());

        var analysis = Analyse(new MovementRecording(right.Signals, right.Trials, Side.Left, right.Settings));

        Assert.Contains("this is not a left arm", analysis.Warnings());
        Assert.All(analysis.Series.Angles["elbow_flexion"], degrees => Assert.True(double.IsNaN(degrees)));
    }

    [Fact]
    public void MetresDeclaredAsMillimetres_FlagThePathsAndKeepTheAngles()
    {
        var analysis = Analyse(PublicArms.Markers(
            Drinking, PublicArms.Settings(), (name, axes) =>
                (name, Array.ConvertAll(axes, axis => Array.ConvertAll(axis, m => m / 1000)))));

        Assert.Equal(["acromion", "elbow", "hand"], analysis.Log.Details.Doubts.Where(doubt =>
            doubt.Flag == "implausible_length").Select(doubt => doubt.Angle));
        AssertWithin(1, analysis, Drinking);
    }

    private static AngleAnalysis Analyse(MovementRecording recording) => new(recording, [], ArmNorms.Adults);

    private static void AssertWithin(double limitDeg, AngleAnalysis analysis, string trial)
    {
        var reference = PublicArms.ReferenceOf(trial);
        var scores = reference.Keys.Skip(1).Select(angle => AngleScore.Of(trial, angle, analysis, reference)).ToList();
        TestContext.Current.TestOutputHelper.WriteLine($"{trial}: at most {scores.Max(score => score.RmsDeg):0.000}");
        Assert.All(scores, score => Assert.InRange(score.RmsDeg, 0, limitDeg));
    }
}
