namespace Biomech.Simulation.Forearm;

/// <summary>
/// Runs of the deep-muscle protocol on the affected forearm. The planted effect is that muscles follow the activation table, and
/// impairment makes them work more often where they should be silent.
/// </summary>
internal sealed class PitmanSimulator : IProtocolSimulator
{
    private static readonly Size PaperSize = new(Runs: 10, Electrodes: 40, Muscles: 19, BlockS: 5);
    private static readonly Size SmallSize = new(Runs: 3, Electrodes: 20, Muscles: 10, BlockS: 3);

    private sealed record Size(int Runs, int Electrodes, int Muscles, double BlockS);

    public string Protocol => "pitman";

    public int PaperParticipants => 15;

    public IReadOnlyList<SimulatedRecording> Write(SimulatedParticipant participant, string studyFolder, bool small)
    {
        var size = small ? SmallSize : PaperSize;
        var coContraction = participant.Impairment / SimulatedParticipant.MeanImpairment;
        var forearm = new ForearmModel(participant.Seed, size.Electrodes, size.Muscles, coContraction, participant.HasEffects)
        {
            BlockS = size.BlockS,
        };
        return [.. Enumerable.Range(1, size.Runs).Select(run => WriteRun(forearm, participant, $"forearm-{run:00}", studyFolder))];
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
        TextTableFile.WriteEvents(Path.Combine(studyFolder, events), run.Contractions.Select(cue => (cue.CueS, forearm.BlockS, cue.Task)));
        SimulatedSignal[] mapping =
        [
            new("emg_array", null, ["emg"], "uV"),
            .. ForearmModel.Gauges.Select((gauge, index) => new SimulatedSignal("force", gauge, [$"force[{index + 1}]"], "N")),
        ];
        var id = $"{participant.Site}-{participant.Id}-{name}";
        return new(id, participant.Affected, events, [new($"{stem}.mat", mapping, forearm.RateHz)]) { Mvc = forearm.MvcN };
    }
}
