using System.Globalization;

namespace Biomech.Simulation;

/// <summary>Writes the ordinary text files that simulated studies consist of, making their folders.</summary>
public static class TextTableFile
{
    /// <summary>Comma-separated columns of equal length. NaN leaves the cell empty.</summary>
    public static void WriteColumns(string path, params IReadOnlyList<(string Name, double[] Values, int Decimals)> columns)
    {
        using var writer = Create(path);
        writer.WriteLine(string.Join(',', columns.Select(column => column.Name)));
        Span<char> cell = stackalloc char[64];
        for (var row = 0; row < columns[0].Values.Length; row++)
        {
            for (var column = 0; column < columns.Count; column++)
            {
                var (_, values, decimals) = columns[column];
                if (double.IsFinite(values[row]))
                {
                    // Decimals format several times faster than doubles do.
                    Math.Round((decimal)values[row], decimals).TryFormat(cell, out var length, provider: CultureInfo.InvariantCulture);
                    writer.Write(cell[..length]);
                }

                writer.Write(column == columns.Count - 1 ? '\n' : ',');
            }
        }
    }

    public static void WriteEvents(string path, IEnumerable<(double OnsetS, double DurationS, string TrialType)> events)
    {
        using var writer = Create(path);
        writer.WriteLine("onset\tduration\ttrial_type");
        foreach (var (onsetS, durationS, trialType) in events)
        {
            writer.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{onsetS:0.####}\t{durationS:0.####}\t{trialType}"));
        }
    }

    private static StreamWriter Create(string path)
    {
        new FileInfo(path).Directory?.Create();
        return new StreamWriter(path, append: false, new System.Text.UTF8Encoding(false), bufferSize: 1 << 16) { NewLine = "\n" };
    }
}
