using Biomech.Simulation.Forearm;
using Biomech.Testing;

namespace Biomech.EndToEnd.Tests.Sources;

/// <summary>One short run of 12 electrodes over 8 muscles, which a test may spoil before it is written.</summary>
internal sealed class ArrayStudy : IDisposable
{
    public ScratchFolder Folder { get; } = new();

    public ForearmRun Run { get; } = new ForearmModel(seed: 3, electrodes: 12, muscles: 8, coContraction: 0) { BlockS = 1.5 }.Record();

    public Results Results => new(Folder.PathOf("out"));

    public string Page => string.Concat(
        Directory.GetFiles(Folder.PathOf("out/report"), "run.html", SearchOption.AllDirectories).Select(File.ReadAllText));

    public string[] Arguments(params string[] settings)
    {
        using (var file = new MatFileWriter(Folder.PathOf("run.mat")))
        {
            file.AddSingle("emg", Run.EmgUv);
        }

        var events = Run.Contractions.Select(one => $"{one.RiseS},{one.FallenS - one.RiseS},{one.Task}");
        Folder.Write("events.csv", string.Join('\n', events.Prepend("onset,duration,trial_type")));
        var study = Folder.Write("study.yaml", """
            name: array
            participants: [{id: P01, site: lab}]
            analysis:
              source-separation:
                null_draws: 100
                muscles: [{name: FPL, full: [TFl], partial: [TAb]}, {name: APL, full: [TEx, TAd], partial: [TAb]}]
            recordings:
              - id: run
                participant: P01
                events: events.csv
                files: [{path: run.mat, rate_hz: 1000, signals: [{kind: emg_array, from: emg, unit: uV}]}]
            """);
        return ["run", study, "--out", Folder.PathOf("out"), .. settings.SelectMany(setting => new[] { "--set", setting })];
    }

    public void Dispose() => Folder.Dispose();
}
