namespace Biomech.Simulation.Forearm;

/// <summary>
/// Runs of the deep-muscle protocol on the affected forearm. The planted effect is that muscles follow the activation table, and
/// impairment makes them work more often where they should be silent.
/// </summary>
internal sealed class PitmanSimulator : IProtocolSimulator
{
    private const double MeanImpairment = 0.7;

    public string Protocol => "pitman";

    public int PaperParticipants => 15;

    public IReadOnlyList<SimulatedRecording> Write(SimulatedParticipant participant, string studyFolder, bool small)
    {
        var (runs, electrodes, muscles, blockS) = small ? (3, 20, 10, 3) : (10, 40, 19, 5);
        var coContraction = participant.Impairment / MeanImpairment;
        var forearm = new ForearmModel(participant.Seed, electrodes, muscles, coContraction, participant.HasEffects) { BlockS = blockS };
        return [.. Enumerable.Range(1, runs).Select(run => WriteRun(forearm, participant, $"forearm-{run:00}", studyFolder))];
    }

    private static SimulatedRecording WriteRun(ForearmModel forearm, SimulatedParticipant participant, string name, string studyFolder)
    {
        var run = forearm.Record();
        var stem = $"{participant.Site}/{participant.Id}/{name}";
        using (var signals = new MatFileWriter(Path.Combine(studyFolder, $"{stem}.mat")))
        {
            signals.AddInt16("emg", run.EmgUv);
            signals.AddSingle("force", run.ForceN);
        }

        using (var truth = new MatFileWriter(Path.Combine(studyFolder, $"{stem}_truth.mat")))
        {
            foreach (var (muscle, signal) in run.Muscles)
            {
                truth.AddSingle(muscle, signal);
            }
        }

        var events = $"{stem}_events.tsv";
        TextTableFile.WriteEvents(Path.Combine(studyFolder, events), run.Contractions.Select(one => (one.CueS, forearm.BlockS, one.Task)));
        SimulatedSignal[] mapping =
        [
            new("emg_array", null, ["emg"], "uV"),
            .. ForearmModel.Gauges.Select((gauge, index) => new SimulatedSignal("force", gauge, [$"force[{index + 1}]"], "N")),
        ];
        var id = $"{participant.Site}-{participant.Id}-{name}";
        return new(id, participant.Affected, events, [new($"{stem}.mat", mapping, forearm.RateHz)]) { Mvc = forearm.MvcN };
    }
}
