using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;

namespace Biomech.Kinematics;

/// <summary>
/// What was checked and done on the way to the angles, and the flags that each sensor or marker hands on to them.
/// </summary>
internal sealed class QualityLog
{
    private readonly List<SourceFlag> _flags = [];

    public List<QualityCheck> Checks { get; } = [];

    /// <summary>Sentences for a paper's methods.</summary>
    public List<string> Methods { get; } = [];

    public JointAngleDetails Details { get; } = new();

    public void Check(string topic, Verdict verdict, string finding, string remedy = "") =>
        Checks.Add(new QualityCheck { Topic = topic, Verdict = verdict, Finding = finding, Remedy = remedy });

    public void Describe(string sentence) => Methods.Add(sentence);

    /// <summary>Flags a sensor or marker, by default for the whole recording.</summary>
    public void Flag(string source, string flag, double startS = double.MinValue, double endS = double.MaxValue) =>
        _flags.Add(new SourceFlag(source, flag, startS, endS));

    /// <summary>Records a failed check on a sensor or marker, with the flag that its angles then carry.</summary>
    public void Fault(string source, Flag flag, string topic, Verdict verdict, string finding, string remedy)
    {
        Flag(source, flag);
        Check(topic, verdict, finding, remedy);
    }

    public void FlagGapsOf(string source, Signal signal)
    {
        foreach (var gap in signal.Gaps)
        {
            Flag(source, gap.Bridged ? SignalFlags.BridgedGap : SignalFlags.MissingSamples, gap.StartS, gap.EndS);
        }

        foreach (var doubt in signal.Doubts)
        {
            Flag(source, doubt.Flag, doubt.StartS, doubt.EndS);
        }

        foreach (var flag in signal.Flags)
        {
            Flag(source, flag);
        }
    }

    public void FlagAngle(string angle, string flag, double startS = double.MinValue, double endS = double.MaxValue) =>
        Details.Doubts.Add(new AngleDoubt { Angle = angle, Flag = flag, StartS = startS, EndS = endS });

    /// <summary>Gives an angle or a point the flags that its sources have so far.</summary>
    public void Inherit(string angle, params IReadOnlyList<string> sources)
    {
        var inherited = _flags.Where(flag => sources.Contains(flag.Source))
            .DistinctBy(flag => flag with { Source = "" });
        foreach (var flag in inherited)
        {
            FlagAngle(angle, flag.Name, flag.StartS, flag.EndS);
        }
    }

    private readonly record struct SourceFlag(string Source, string Name, double StartS, double EndS);
}
