namespace Biomech.Contracts.V1;

public static class LabelText
{
    /// <summary>Labels in words, such as "feedback mirror, time post". Equal labels give equal text.</summary>
    public static string InWords(this IEnumerable<KeyValuePair<string, string>> labels) =>
        string.Join(", ", labels.OrderBy(label => label.Key, StringComparer.Ordinal).Select(label => $"{label.Key} {label.Value}"));

    /// <summary>A task followed by its labels, if it has any.</summary>
    public static string AfterTask(this IEnumerable<KeyValuePair<string, string>> labels, string task) =>
        labels.Any() ? $"{task}, {labels.InWords()}" : task;
}
