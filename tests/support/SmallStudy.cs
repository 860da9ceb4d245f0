using System.Text;

namespace Biomech.Testing;

/// <summary>
/// A study of short made-up recordings that give every service some work, for tests of the machinery around the analyses.
/// </summary>
public static class SmallStudy
{
    public const string Name = "small";

    private const int RateHz = 1000;
    private const int Electrodes = 4;

    private static readonly string[] Muscles = ["biceps", "triceps", "deltoid_anterior", "pectoralis"];

    /// <summary>Such as <c>north-P01-left</c>. Every site has a P01, and each participant two arms.</summary>
    public static string IdOf(string site, int index) => $"{site}-P{(index / 2) + 1:00}-{(index % 2 == 0 ? "left" : "right")}";

    /// <summary>Returns the path of its <c>study.yaml</c>. A recording's samples depend on its id alone.</summary>
    public static string Write(string folder, int recordingsAtEachSite, params string[] sites) =>
        Write(folder, recordingsAtEachSite, seconds: 3, sites);

    /// <param name="seconds">Each holds one repetition.</param>
    public static string Write(string folder, int recordingsAtEachSite, int seconds, string[] sites)
    {
        Directory.CreateDirectory(folder);
        var people = new StringBuilder();
        var recordings = new StringBuilder();
        foreach (var (site, index) in sites.SelectMany(site => Enumerable.Range(0, recordingsAtEachSite).Select(index => (site, index))))
        {
            var id = IdOf(site, index);
            var person = id.Split('-')[^2];
            var side = id.Split('-')[^1];
            people.Append(index % 2 == 0 ? $"  - {{id: {person}, site: {site}, affected: left}}\n" : "");
            WriteSignals(Path.Combine(folder, $"{id}.csv"), seconds, new Random(
                id.Aggregate(17, (seed, letter) => unchecked((31 * seed) + letter))));
            File.WriteAllLines(
                Path.Combine(folder, $"{id}.tsv"),
                ["onset\tduration\ttrial_type", .. Enumerable.Range(0, seconds).Select(second => $"{second}.1\t0.8\treach")]);
            recordings.Append(FormattableString.Invariant($$"""
                  - id: {{id}}
                    participant: {{person}}
                    site: {{site}}
                    side: {{side}}
                    labels: {time: pre}
                    events: {{id}}.tsv
                    files:
                      - path: {{id}}.csv
                        rate_hz: {{RateHz}}
                        signals:
                          - {kind: emg, from: [{{string.Join(", ", Muscles)}}], unit: uV}
                          - {kind: emg_array, name: ring, from: [e1, e2, e3, e4], unit: counts}
                          - {kind: gyr, name: probe, from: [gx, gy, gz], unit: deg/s}
                          - {kind: acc, name: probe, from: [ax, ay, az], unit: m/s2}

                """));
        }

        var path = Path.Combine(folder, "study.yaml");
        File.WriteAllText(path, $"name: {Name}\nparticipants:\n{people}recordings:\n{recordings}");
        return path;
    }

    private static void WriteSignals(string path, int seconds, Random random)
    {
        double Noise() => random.NextDouble() + random.NextDouble() + random.NextDouble() - 1.5;
        var gains = Array.ConvertAll(Muscles, _ => 100 + (200 * random.NextDouble()));
        using var file = new StreamWriter(path);
        file.WriteLine($"{string.Join(',', Muscles)},e1,e2,e3,e4,gx,gy,gz,ax,ay,az");
        for (var sample = 0; sample < seconds * RateHz; sample++)
        {
            var phase = 2 * Math.PI * sample / RateHz;
            double Burst(int muscle) => 0.1 + Math.Pow(Math.Max(0, Math.Sin(phase - (muscle % 2 * 2))), 2);
            var sources = Enumerable.Range(0, Electrodes).Select(source => 300 * Math.Pow(Noise(), 3)).ToArray();
            var tilt = 0.3 * (1 - Math.Cos(phase));
            double[] row =
            [
                .. gains.Select((gain, muscle) => gain * Burst(muscle) * Noise()),
                .. sources.Select((source, electrode) => source + (0.5 * sources[(electrode + 1) % Electrodes])),
                double.RadiansToDegrees(0.6 * Math.PI * Math.Sin(phase)), 0.1 * Noise(), 0.1 * Noise(),
                0.02 * Noise(), 9.81 * Math.Sin(tilt), 9.81 * Math.Cos(tilt),
            ];
            file.WriteLine(string.Join(',', row.Select(value => $"{value:0.###}")));
        }
    }
}
