using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Reaching;
using Biomech.Numerics;

namespace Biomech.Kinematics.Drinking;

/// <summary>The places of a drink's six boundaries in <see cref="DrinkingMarks.Boundaries"/>, each named for what starts there.</summary>
internal enum Stage
{
    Reaching,
    ForwardTransport,
    Drinking,
    BackTransport,
    Returning,
    End,
}

/// <param name="Doubt">Goes on the values that depend on this boundary.</param>
internal readonly record struct Boundary(int Index, Flag? Doubt = null)
{
    /// <summary>False where the index is only a guess, from which nothing may be measured.</summary>
    public bool IsKnown => Doubt != SignalFlags.MissingSamples && Doubt != TrialFlags.TruncatedTrial;

    public static Boundary At(Rest rest) => new(rest.Index, rest.Kind switch
    {
        RestKind.Restless => DrinkingFlags.RestNotReached,
        RestKind.CutOff => TrialFlags.TruncatedTrial,
        _ => null,
    });

    /// <summary>Unknown unless the paths that it was found from were seen there.</summary>
    public Boundary SeenIn(params IEnumerable<PointPath> paths)
    {
        var index = Index;
        return HiddenIf(paths.Any(path => path.IsHiddenAt(index)));
    }

    public Boundary HiddenIf(bool isHidden) => isHidden ? this with { Doubt = SignalFlags.MissingSamples } : this;
}

/// <summary>A drink's boundaries, or why it has none.</summary>
/// <param name="Boundaries">One for each <see cref="Stage"/>, or none.</param>
internal sealed record DrinkPhases(PhaseRule Rule, IReadOnlyList<Boundary> Boundaries)
{
    public Flag? Failure { get; private init; }

    /// <summary>Those that go on all of its values.</summary>
    public IReadOnlyList<Flag> Flags { get; init; } = [];

    public bool IsComplete => Between(Stage.Reaching, Stage.End) is not null;

    /// <summary>Each flag that it or any boundary has.</summary>
    public IEnumerable<Flag> AllFlags => FlagsOf(Enum.GetValues<Stage>());

    public static DrinkPhases Failed(PhaseRule rule, Flag failure) => new(rule, []) { Failure = failure };

    /// <summary>With the samples of both boundaries. Null unless both are known.</summary>
    public IndexRun? Between(Stage from, Stage to) => Failure is null && Boundaries[(int)from].IsKnown && Boundaries[(int)to].IsKnown
        ? new IndexRun(Boundaries[(int)from].Index, Boundaries[(int)to].Index + 1)
        : null;

    public IEnumerable<Flag> FlagsOf(params IEnumerable<Stage> stages) => Failure is { } failure
        ? Flags.Append(failure)
        : Flags.Concat(stages.Select(stage => Boundaries[(int)stage].Doubt).OfType<Flag>()).Distinct();
}
