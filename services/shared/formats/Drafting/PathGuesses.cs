using System.Text.RegularExpressions;

namespace Biomech.Formats.Drafting;

/// <summary>The words by which labs name people, visits, tasks and devices in their paths.</summary>
internal static partial class PathGuesses
{
    public const string Start = @"(?<![\p{L}0-9])";
    public const string End = @"(?![\p{L}0-9])";

    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture;

    private const string Movements = "flexion|extension|abduction|adduction|rotation|pronation|supination|elevation|deviation";

    /// <summary>A word such as <c>pre</c>, or a numbered visit such as <c>week-6</c>.</summary>
    public static string? TimeOf(string path) =>
        Visit().Match(path) is { Success: true } visit ? string.Join('-', SignalGuesses.Words(visit.Value)) : null;

    [GeneratedRegex(Start + "(sub|subj|subject|participant|patient|pat|pp|pt|id|hc|p|s|c)[-_ ]?[0-9]{1,5}" + End, AnyCase)]
    public static partial Regex ParticipantCode();

    /// <summary>A site's or a session's code before a person's, as in <c>S1_P07</c>, where neither alone is safe to take.</summary>
    [GeneratedRegex(Start + "[sc][0-9]{1,3}[-_ ](sub|subj|subject|participant|patient|pat|pp|pt|id|hc|p)[-_ ]?[0-9]{1,5}" + End, AnyCase)]
    public static partial Regex PairedCode();

    /// <summary>A code of the lab's own, which counts only as the whole name of a folder. In <c>01-003</c> a site's comes first.</summary>
    [GeneratedRegex("^([A-Za-z]{1,4}[-_]?)?[0-9]{1,5}([-_][0-9]{3})?$")]
    public static partial Regex FolderCode();

    [GeneratedRegex(
        Start + "((pre|post)([-_]?(test|op|[0-9]))?|before|after|baseline|follow[-_ ]?up[0-9]?|fu[0-9]?|[tv][0-9]{1,2}"
        + "|(ses|session|visit|day|week|wk|month)[-_ ]?[0-9]{1,3}|[0-9]{1,2}[-_ ]?(weeks?|wk|months?))" + End,
        AnyCase)]
    public static partial Regex Visit();

    [GeneratedRegex(Start + "(left|right|l|r)" + End, AnyCase)]
    public static partial Regex Side();

    /// <summary>The left or right wrist, or upper extremity. In other files than an ActiGraph's, these may be initials.</summary>
    [GeneratedRegex(Start + "([lr]w|[lr]ue|(left|right)wrist)" + End, AnyCase)]
    public static partial Regex Wrist();

    /// <summary>An ActiGraph's serial number, with which ActiLife names its files.</summary>
    [GeneratedRegex(Start + "(TAS|MOS|NEO|CLE|MRA)[0-9][A-Z][0-9]{8}" + End, AnyCase)]
    public static partial Regex MonitorSerial();

    /// <summary>A date, perhaps with a time, and apart from them the milliseconds, in which sensors that start together differ.</summary>
    [GeneratedRegex(
        "(?<![0-9])20[0-9]{2}[-_.]?[01][0-9][-_.]?[0-3][0-9]([-_T ]{0,2}[0-2][0-9][-_.:]?[0-5][0-9]([-_.:]?[0-5][0-9])?)?"
        + "([_.](?<fraction>[0-9]{3}))?(?![0-9])",
        AnyCase)]
    public static partial Regex Moment();

    [GeneratedRegex(Start + "(trial|rep|repetition|run|take)[-_ ]?(?=[0-9]+" + End + ")", AnyCase)]
    public static partial Regex TrialWord();

    [GeneratedRegex(Start + "((?=[0-9A-F]*[A-F])(?=[0-9A-F]*[0-9])([0-9A-F]{8}|[0-9A-F]{12})|00[0-9]{6})" + End, AnyCase)]
    public static partial Regex Serial();

    /// <summary>What tells the files of one recording apart: a segment that is not part of a task's name, a signal or a device.</summary>
    [GeneratedRegex(
        Start + "(((upper|lower|fore)[-_ ]?arm|sternum|chest|thorax|trunk|torso|shoulder|wrist|hand|thumb|index|middle)"
        + "(?![-_ ](" + Movements + "|to|open|clos))"
        + "|(sensor|imu|dot|emg|channel|ch)[-_ ]?[0-9]{1,2}|s?emg|imus?|markers|mocap|motion|angles|force|events|triggers?|mt"
        + "|acc|accelerometer|totalacceleration|gyro?|gyroscope|mag|magnetometer|inertial|[0-9.]+hz"
        + "|noraxon|delsys|trigno|xsens|movella|dot|opal|apdm|shimmer|vicon|qualisys|qtm|motive|optitrack|labchart|actigraph|axivity"
        + "|metawear|phyphox|sensors?|raw|data|exports?|recordings?)" + End,
        AnyCase)]
    public static partial Regex Part();

    [GeneratedRegex("^(patients?|controls?|healthy|stroke|participants|subjects|study|pilot|site.*|group.*|cohort.*)$", AnyCase)]
    public static partial Regex Group();

    [GeneratedRegex("^(patients?|controls?|healthy|stroke)$", AnyCase)]
    public static partial Regex Cohort();

    [GeneratedRegex(
        @"(?<!\p{L})(reach|grasp|grip|drink|lift|pinch|point|box|rest|mvc|task|walk|hold|fma|arat|elbow|shoulder|wrist|hand|forearm"
        + "|[nt]-?pose|[nt]_pose|pose|static|calib|neutral|standing|" + Movements + ")",
        AnyCase)]
    public static partial Regex Task();

    [GeneratedRegex("^(n[-_ ]?pose|pose|static|neutral|standing|calib|calibration|(static|neutral|calibration)[-_ ]pose)$", AnyCase)]
    public static partial Regex Pose();
}
