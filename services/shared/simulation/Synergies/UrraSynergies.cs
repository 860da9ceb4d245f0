namespace Biomech.Simulation.Synergies;

/// <summary>
/// The synergies of a person's arm. Both arms share the person's habits, and each has quirks of its own, whose sizes were set to give
/// Urra's similarities. A planted effect moves the affected arm, or a healthy person's left, away from or towards the other.
/// </summary>
internal static class UrraSynergies
{
    public const string MergedTask = "shoulder-abduction";

    // How far each muscle belongs to the late synergy rather than the early one. Muscles at 0 and 1 stay there in everyone,
    // because without them other synergies would explain the same EMG.
    private static readonly OrderedDictionary<string, double[]> Lateness = new()
    {
        [MergedTask] = [0.8, 0.7, 1, 0.2, 0, 0.9, 0.2, 0.3],
        ["shoulder-adduction"] = [0.2, 0.3, 1, 0.2, 0, 0.8, 0.7, 0.9],
        ["elbow-flexion"] = [0.7, 0.8, 0.3, 0.2, 0.8, 1, 0, 0.1],
        ["elbow-extension"] = [0.3, 0.2, 0.7, 0.8, 0.2, 0, 1, 0.9],
        ["external-rotation"] = [0.2, 0, 1, 0.8, 0.2, 0.3, 0.7, 0.8],
        ["internal-rotation"] = [0.8, 1, 0, 0.2, 0.8, 0.7, 0.3, 0.2],
    };

    /// <param name="chance">For what differs between one arm's recordings.</param>
    public static PlantedSynergy[] Of(SimulatedParticipant person, string side, bool hasMirror, string task, Random chance)
    {
        var isWeaker = person.HasEffects && side == (person.Affected == "" ? "left" : person.Affected);
        if (isWeaker && person.Impairment > 0 && task == MergedTask)
        {
            return [new PlantedSynergy([.. Lateness[task].Select(_ => 1.0)], 0.5, 0.2)];
        }

        // The distance between the arms, as a multiple of a healthy person's. As in the thesis, the mirror helps only the healthy.
        var weightGap = (isWeaker, hasMirror) switch
        {
            (true, true) => 1 + (person.Impairment * 1.2),
            (true, false) => 1 + (person.Impairment * 0.75),
            _ => 1,
        };
        var timingGap = (isWeaker, hasMirror, IsHealthy: person.Affected == "") switch
        {
            (true, true, IsHealthy: true) => 0.8,
            (true, true, IsHealthy: false) => 1.15,
            _ => 1,
        };
        var habits = UrraArm.StreamOf(person, UrraArm.RecordingCount + Lateness.IndexOf(task));
        double Quirk(double reach, double gap)
        {
            var left = Around(habits, reach);
            var right = Around(habits, reach);
            return side == "left" ? double.Lerp(right, left, gap) : double.Lerp(left, right, gap);
        }

        double Drifted(double usual) => Math.Clamp(usual + Around(habits, 0.7) + Quirk(0.58, weightGap) + Around(chance, 0.03), 0, 1);
        PlantedSynergy Burst(double[] weights, double centre) => new(
            weights,
            centre + Around(habits, 0.02) + Quirk(0.1, timingGap) + Around(chance, 0.01),
            0.13 * Math.Exp(Quirk(0.55, timingGap) + Around(chance, 0.03)));

        double[] late = [.. Lateness[task].Select(usual => usual is 0 or 1 ? usual : Drifted(usual))];
        return [Burst([.. late.Select(share => 1 - share)], 0.23), Burst(late, 0.77)];
    }

    private static double Around(Random random, double reach) => reach * ((2 * random.NextDouble()) - 1);
}
