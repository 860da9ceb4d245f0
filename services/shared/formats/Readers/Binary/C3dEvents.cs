using Biomech.Contracts.V1;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers.Binary;

internal static class C3dEvents
{
    // Where the C3D header keeps its events, in bytes.
    private const int CountAt = 300;
    private const int TimesAt = 304;
    private const int LabelsAt = 396;
    private const int LabelBytes = 4;
    private const int MostInHeader = 18;

    public static Event Of(double onsetS, string context, string label) =>
        new() { OnsetS = onsetS, TrialType = context is "" or "General" ? label : $"{context} {label}" };

    /// <summary>Those of the EVENT group, else the few that fit in the header.</summary>
    public static List<Event> Read(byte[] header, C3dParameters parameters, C3dProcessor processor)
    {
        // Each time is a pair of minutes and seconds.
        var times = parameters.Numbers("EVENT:TIMES");
        var contexts = parameters.Texts("EVENT:CONTEXTS");
        var used = (int)Math.Min(times.Count / 2, parameters.Numbers("EVENT:USED").FirstOrDefault(times.Count));
        Event InGroup(string label, int index) =>
            Of((60 * times[2 * index]) + times[(2 * index) + 1], contexts.ElementAtOrDefault(index) ?? "", label);

        var events = used > 0 ? parameters.Texts("EVENT:LABELS").Take(used).Select(InGroup) : InHeader(header, processor);
        return [.. events.Where(entry => double.IsFinite(entry.OnsetS) && entry.TrialType != "").OrderBy(entry => entry.OnsetS)];
    }

    private static IEnumerable<Event> InHeader(byte[] header, C3dProcessor processor)
    {
        var count = processor.Int16(header.AsSpan(CountAt));
        if (count > MostInHeader)
        {
            yield break;
        }

        for (var index = 0; index < count; index++)
        {
            var onsetS = processor.Float(header.AsSpan(TimesAt + (sizeof(float) * index)));
            var label = TextFile.Field(header.AsSpan(LabelsAt + (LabelBytes * index), LabelBytes));
            yield return Of(onsetS, context: "", label);
        }
    }
}
