namespace Biomech.Simulation.Forearm;

/// <summary>Where a muscle lies in the forearm, and how it works in each task. Full activity is 1.</summary>
/// <param name="Radius">From the limb's axis, with the skin at 1.</param>
/// <param name="Levels">In the tasks TFl, TEx, TAb, TAd, IFFl and IFEx.</param>
/// <param name="Tone">The median activity at rest.</param>
/// <param name="CoContracts">The chance that it works in a task that should leave it silent.</param>
/// <param name="Lapses">The chance that it stays silent in a task that should use it.</param>
internal sealed record MuscleHabits(
    string Name, double AngleDeg, double Radius, double[] Levels, double Tone, double CoContracts, double Lapses)
{
    /// <summary>
    /// The chances are set from the sensitivities and specificities of Pitman (2015). The index finger uses only a small part of FD
    /// and ED, which also steady the hand in other tasks, so these two are matched poorly, as they were in the thesis.
    /// </summary>
    public static IReadOnlyList<MuscleHabits> Named { get; } =
    [
        new("FPL", 300, 0.45, [1, 0, 0.5, 0, 0, 0], Tone: 0.15, CoContracts: 0.32, Lapses: 0.15),
        new("EPL", 110, 0.5, [0.5, 1, 0.5, 0.5, 0, 0], Tone: 0.14, CoContracts: 0.07, Lapses: 0.13),
        new("EPB", 65, 0.5, [0.5, 0.5, 0.5, 0.5, 0, 0], Tone: 0.1, CoContracts: 0.03, Lapses: 0.05),
        new("APL", 20, 0.55, [0, 1, 0.5, 1, 0, 0], Tone: 0.17, CoContracts: 0.3, Lapses: 0.18),
        new("FD", 255, 0.75, [0, 0, 0, 0, 0.35, 0], Tone: 0.16, CoContracts: 0.6, Lapses: 0.1),
        new("ED", 90, 0.8, [0, 0, 0, 0, 0, 0.35], Tone: 0.16, CoContracts: 0.68, Lapses: 0.1),
    ];

    public bool FollowsTable { get; init; } = true;

    /// <summary>A muscle outside the table, which steadies the wrist in every task.</summary>
    public static MuscleHabits Stabiliser(double angleDeg, double radius) =>
        new("", angleDeg, radius, [0.5, 0.5, 0.5, 0.5, 0.5, 0.5], Tone: 0.33, CoContracts: 0, Lapses: 0);

    /// <summary>Its activity in each task of one run.</summary>
    public double[] DrawLevels(Random random) => Array.ConvertAll(Levels, level =>
    {
        var chance = random.NextDouble();
        var size = random.NextDouble();
        if (!FollowsTable)
        {
            return size;
        }

        var working = level * (0.75 + (0.5 * size));
        var coContracting = 0.25 + (0.4 * size);
        return level switch
        {
            > 0 when chance >= Lapses => working,
            <= 0 when chance < CoContracts => coContracting,
            _ => 0,
        };
    });
}
