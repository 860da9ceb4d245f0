namespace Biomech.Testing;

/// <summary>One second of one muscle for each recording, for tests of what happens to recordings rather than to their numbers.</summary>
public static class TinyStudy
{
    /// <summary>Returns the path of its <c>study.yaml</c>.</summary>
    /// <param name="recordings">Each as <c>ID PARTICIPANT SEED</c>. The samples depend on the seed alone.</param>
    /// <param name="more">Further keys of the study.</param>
    public static string Write(string folder, string site, string[] recordings, string more = "")
    {
        Directory.CreateDirectory(folder);
        var rows = recordings.Select(recording => recording.Split(' ')).ToList();
        foreach (var row in rows)
        {
            var random = new Random((int)Results.Number(row[2]));
            double Sample(int index) => (index is > 300 and < 700 ? 200 : 10) * (random.NextDouble() + random.NextDouble() - 1);
            var samples = Enumerable.Range(0, 1000).Select(index => $"{Sample(index):0.###}");
            File.WriteAllLines(Path.Combine(folder, $"{row[0]}.csv"), samples.Prepend("biceps"));
        }

        var people = rows.Select(row => row[1]).Distinct().Select(id => $"{{id: {id}, site: {site}}}");
        var listed = rows.Select(row => $"{{id: {row[0]}, participant: {row[1]}, files: "
            + $"{{path: {row[0]}.csv, rate_hz: 1000, signals: {{kind: emg, from: biceps, unit: uV}}}}}}");
        var path = Path.Combine(folder, "study.yaml");
        File.WriteAllText(path, $"""
            name: {SmallStudy.Name}
            participants: [{string.Join(", ", people)}]
            recordings: [{string.Join(", ", listed)}]
            {more}
            """);
        return path;
    }
}
