using Biomech.Contracts.Vocabulary;

namespace Biomech.Kinematics.Measures;

/// <summary>What set a moment. <c>moments.csv</c> spells it in lower case.</summary>
internal enum MomentRule
{
    Mark,
    Speed,
    Rise,
    Force,
    Angles,
}

/// <param name="Index">The sample, counted from the movement's onset.</param>
/// <param name="TimeS">On the recording's first clock.</param>
internal sealed record Moment(Mark Mark, int Index, double TimeS, MomentRule Rule);
