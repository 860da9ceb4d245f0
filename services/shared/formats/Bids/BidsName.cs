namespace Biomech.Formats.Bids;

/// <summary>A file name such as <c>sub-01_task-reach_emg.edf</c>: entities, then a suffix with its extension.</summary>
internal sealed record BidsName(IReadOnlyList<string> Entities, string Ending)
{
    public string Suffix => Ending.Split('.')[0];

    public bool IsData => Value("sub") is not null && Ending is "motion.tsv" or "emg.edf" or "emg.bdf";

    /// <summary>The entities that the files of one recording share.</summary>
    public string Recording => string.Join('_', Entities.Where(entity => entity.Split('-')[0] is not ("tracksys" or "recording")));

    public static BidsName Of(string path) => Path.GetFileName(path).Split('_') is [.. var entities, var ending]
        ? new BidsName(entities, ending)
        : new BidsName([], "");

    public string? Value(string key) =>
        Entities.FirstOrDefault(entity => entity.StartsWith($"{key}-", StringComparison.Ordinal))?[(key.Length + 1)..];
}
