using System.Runtime.InteropServices;
using Biomech.Contracts.V1;

namespace Biomech.Kinematics;

/// <summary>Collects the checks of the angles step, and the doubts that each angle inherits from its sensors or markers.</summary>
internal sealed class QualityLog
{
    private readonly List<(string Source, string Flag, double StartS, double EndS)> _doubts = [];

    public StepOutput Output { get; } = new();

    public JointAngleDetails Details { get; } = new();

    public void Flag(string source, string flag, double startS = double.MinValue, double endS = double.MaxValue) =>
        _doubts.Add((source, flag, startS, endS));

    /// <summary>Records a failed check on a sensor, with the flag that its angles then carry.</summary>
    public void Fault(string source, string flag, string topic, Verdict verdict, string finding, string remedy)
    {
        Flag(source, flag);
        Output.AddCheck(topic, verdict, finding, remedy);
    }

    public void FlagGapsOf(string source, Signal signal)
    {
        _doubts.AddRange(signal.Gaps.Select(gap => (source, gap.Bridged ? "bridged_gap" : "missing_samples", gap.StartS, gap.EndS)));
        _doubts.AddRange(signal.Flags.Select(flag => (source, flag, double.MinValue, double.MaxValue)));
    }

    /// <summary>Ends the doubts of one kind that a source had at a time.</summary>
    /// <param name="doubtsEarlier">What came before each of them is now in doubt instead.</param>
    public void EndFlag(string source, string flag, double timeS, bool doubtsEarlier)
    {
        foreach (ref var doubt in CollectionsMarshal.AsSpan(_doubts))
        {
            if (doubt.Source == source && doubt.Flag == flag && doubt.StartS <= timeS)
            {
                (doubt.StartS, doubt.EndS) = doubtsEarlier ? (double.MinValue, doubt.StartS) : (doubt.StartS, Math.Min(doubt.EndS, timeS));
            }
        }
    }

    public void Inherit(string angle, params IReadOnlyList<string> sources) => Details.Doubts.Add(_doubts
        .Where(doubt => sources.Contains(doubt.Source))
        .Select(doubt => new AngleDoubt { Angle = angle, Flag = doubt.Flag, StartS = doubt.StartS, EndS = doubt.EndS })
        .Distinct());
}
