using MathNet.Numerics.Distributions;

namespace Biomech.Simulation.Trial;

/// <summary>
/// Writes a <see cref="TrialCohort"/> as the files that a consortium would have: a few seconds of elbow angle for each arm
/// and visit.
/// </summary>
internal static class TrialSimulation
{
    public const string Name = "trial";

    private const double RateHz = 25, RepetitionS = 2;
    private const int Repetitions = 3;
    private const double RestDeg = 15, RepetitionSdDeg = 2, NoiseDeg = 0.02;

    private const string Analysis = """
        analysis:
          statistics:
            comparisons:
              trial:
                title: Robot training against usual care
                test: trial
                measures: [range_of_motion, fma_ue]
                where: {arm: affected}
                levels: [robot, usual]
                at: post
                primary: [range_of_motion.elbow_flexion]
              responders:
                title: Who gained at least 5 Fugl-Meyer points
                test: responders
                measures: [fma_ue]
                factor: group
                change: {factor: time, from: pre, to: post}
                min_change: 5
              controls:
                title: Each of the patients' arms against healthy controls, before training
                test: welch-t
                measures: [range_of_motion]
                factor: cohort
                where: {time: pre}
              z-scores:
                title: Each patient's affected arm against the controls
                test: z-scores
                measures: [range_of_motion]
                where: {arm: affected}

        """;

    /// <summary>Returns the path of its <c>study.yaml</c>.</summary>
    public static string Write(string folder, int seed, int patients, bool hasEffects)
    {
        var people = TrialCohort.Draw(seed, patients, hasEffects);
        var random = new Random(~seed);
        var recordings = people.SelectMany(person => Record(folder, person, random)).ToList();
        TextTableFile.WriteEvents(
            Path.Combine(folder, "events.tsv"),
            Enumerable.Range(0, Repetitions).Select(index => (index * RepetitionS, RepetitionS, "reach")));
        void WriteTable(string name, string header, IEnumerable<string> rows) =>
            File.WriteAllText(Path.Combine(folder, name), string.Concat(rows.Prepend(header).Select(row => $"{row}\n")));
        WriteTable(
            "participants.csv", "id,site,affected,group,age",
            people.Select(person => $"{person.Id},{person.Site},{person.Affected},{person.Group},{person.Age}"));
        WriteTable(
            "visits.csv", "participant,time,fma_ue",
            people.SelectMany(person => person.Visits, (person, visit) => $"{person.Id},{visit.Time},{visit.FuglMeyer}"));
        WriteTable(
            "truth.csv", "time,range_of_motion_effect_deg,fma_ue_effect",
            from visit in TrialCohort.Visits
            let effectDeg = hasEffects ? visit.EffectDeg : 0
            select $"{visit.Time},{effectDeg},{effectDeg / TrialCohort.DegPerFuglMeyerPoint}");

        var path = Path.Combine(folder, "study.yaml");
        File.WriteAllText(path, $"""
            {StudySimulation.Heading}
            name: simulated-trial
            participants: participants.csv
            visits: visits.csv
            {Analysis}recordings:
            {string.Concat(recordings)}
            """.ReplaceLineEndings("\n"));
        return path;
    }

    /// <summary>Controls come once, and patients' unaffected arms are recorded only before training.</summary>
    private static IEnumerable<string> Record(string folder, TrialPerson person, Random random)
    {
        string Recording(string side, string? time, double rangeDeg)
        {
            var stem = $"{person.Site}/{person.Id}/{side}{(time is null ? "" : $"-{time}")}";
            WriteAngle(Path.Combine(folder, $"{stem}.csv"), rangeDeg, random);
            var labels = time is null ? "" : $", labels: {{time: {time}}}";
            return $"  - {{id: {stem.Replace('/', '-')}, participant: {person.Id}, side: {side}{labels}, events: events.tsv,\n"
                + $"     files: [{{path: {stem}.csv, signals: [{{kind: angle, from: elbow_flexion, unit: deg}}]}}]}}\n";
        }

        if (person.Affected == "")
        {
            return [Recording("right", time: null, person.SoundRangeDeg)];
        }

        return
        [
            Recording(person.Affected == "left" ? "right" : "left", person.Visits[0].Time, person.SoundRangeDeg),
            .. person.Visits.Select(visit => Recording(person.Affected, visit.Time, visit.RangeDeg)),
        ];
    }

    private static void WriteAngle(string path, double rangeDeg, Random random)
    {
        double[] rangesDeg = [.. Normal.Samples(random, rangeDeg, RepetitionSdDeg).Take(Repetitions)];
        double[] timesS = [.. Enumerable.Range(0, (int)(Repetitions * RepetitionS * RateHz) + 1).Select(sample => sample / RateHz)];
        double AngleAt(double timeS)
        {
            var repetition = Math.Min(Repetitions - 1, (int)(timeS / RepetitionS));
            return Normal.Sample(random, RestDeg + (rangesDeg[repetition] * Math.Pow(double.SinPi(timeS / RepetitionS), 2)), NoiseDeg);
        }

        TextTableFile.WriteColumns(path, ("time", timesS, 2), ("elbow_flexion", Array.ConvertAll(timesS, AngleAt), 3));
    }
}
