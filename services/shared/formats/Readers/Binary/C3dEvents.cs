using Biomech.Contracts.V1;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers.Binary;

internal static class C3dEvents
{
    private const int MostInHeader = 18;

    public static Event Of(double onsetS, string context, string label) =>
        new() { OnsetS = onsetS, TrialType = context is "" or "General" ? label : $"{context} {label}" };

    /// <summary>Those of the EVENT group, else the few that fit in the header.</summary>
    public static List<Event> Read(byte[] header, C3dParameters parameters, C3dProcessor processor)
    {
        var (times, contexts) = (parameters.Numbers("EVENT:TIMES"), parameters.Texts("EVENT:CONTEXTS"));
        var used = (int)Math.Min(times.Count / 2, parameters.Numbers("EVENT:USED").FirstOrDefault(times.Count));
        var events = used > 0
            ? parameters.Texts("EVENT:LABELS").Take(used).Select((label, index) =>
                Of((60 * times[2 * index]) + times[(2 * index) + 1], contexts.ElementAtOrDefault(index) ?? "", label))
            : Enumerable.Range(0, processor.Int16(header.AsSpan(300)) is > 0 and <= MostInHeader and var count ? count : 0).Select(index =>
                Of(processor.Float(header.AsSpan(304 + (4 * index))), "", TextFile.Field(header.AsSpan(396 + (4 * index), 4))));
        return [.. events.Where(entry => double.IsFinite(entry.OnsetS) && entry.TrialType != "").OrderBy(entry => entry.OnsetS)];
    }
}
