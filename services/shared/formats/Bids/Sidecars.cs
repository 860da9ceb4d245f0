using Biomech.Formats.Export;
using Biomech.Formats.Text;

namespace Biomech.Formats.Bids;

/// <summary>The JSON files and the channel table that describe a BIDS data file.</summary>
/// <param name="paths">The most specific first.</param>
public sealed class Sidecars(IReadOnlyList<string> paths)
{
    public const string DescriptionFile = "dataset_description.json";

    private const int DeepestFolder = 3;

    public TextTable? Channels => field ??= paths.FirstOrDefault(IsTable) is { } path ? TextTable.Read(path, "name") : null;

    /// <summary>None for a file that is not named as BIDS data.</summary>
    /// <param name="confinedTo">A folder outside of which nothing is looked for.</param>
    public static List<string> Find(string dataPath, string? confinedTo = null) => BidsName.Of(dataPath) is { IsData: true } name
        ? [.. Applying(dataPath, $"{name.Suffix}.json", confinedTo), .. Applying(dataPath, "channels.tsv", confinedTo).Take(1)]
        : [];

    /// <summary>By the inheritance principle: files beside it or above it in its data set, whose entities it has too.</summary>
    public static IEnumerable<string> Applying(string dataPath, string ending, string? confinedTo)
    {
        var entities = BidsName.Of(dataPath).Entities;
        var folders = new List<string>();
        for (var folder = new FileInfo(dataPath).Directory; folder is not null && folders.Count <= DeepestFolder; folder = folder.Parent)
        {
            if (confinedTo is null || OutputPaths.IsInside(confinedTo, Path.Combine(folder.FullName, ending)))
            {
                folders.Add(folder.FullName);
            }
        }

        var root = folders.FindIndex(folder => File.Exists(Path.Combine(folder, DescriptionFile)));
        return folders.Take(Math.Max(root, 0) + 1).Where(Directory.Exists).SelectMany(folder => Directory.GetFiles(folder, $"*{ending}")
            .Where(path => BidsName.Of(path) is var name && name.Ending == ending && name.Entities.All(entities.Contains))
            .OrderByDescending(path => BidsName.Of(path).Entities.Count).ThenBy(path => path, StringComparer.Ordinal));
    }

    public double? RateHz() => paths.Where(path => !IsTable(path))
        .Select(path => JsonFields.Parse(TextFile.ReadAll(path), path).Number("SamplingFrequency")).FirstOrDefault(rate => rate > 0);

    /// <summary>A cell of the channel table; empty where it is n/a or the column is absent.</summary>
    public string Cell(TextRow row, string column) => Channels?.Plain(row, Channels.Find(column)) ?? "";

    private static bool IsTable(string path) => path.EndsWith(".tsv", StringComparison.Ordinal);
}
