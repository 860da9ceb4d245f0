using System.Text.Json;
using Biomech.Contracts;

namespace Biomech.Formats.Text;

/// <summary>A JSON object that another program wrote, in which any key may be absent, repeated or of an unexpected type.</summary>
internal sealed class JsonFields
{
    private readonly Dictionary<string, JsonElement> _values = [];

    private JsonFields(JsonElement element)
    {
        foreach (var property in element.EnumerateObject())
        {
            _values[property.Name] = property.Value;
        }
    }

    public static JsonFields Parse(string text, string path)
    {
        try
        {
            var options = new JsonDocumentOptions { AllowTrailingCommas = true, MaxDepth = Limits.Nesting };
            return new JsonFields(JsonElement.Parse(text, options));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            var place = (error as JsonException)?.LineNumber is > 0 and var line ? $" at line {line + 1}" : "";
            throw new BadInputException($"{path}: its JSON is not a valid object{place}; correct it or export it again.", error);
        }
    }

    public IEnumerable<JsonFields> Objects() =>
        _values.Values.Where(value => value.ValueKind == JsonValueKind.Object).Select(value => new JsonFields(value));

    public string? Text(string key) => _values.TryGetValue(key, out var value) ? value.ToString() : null;

    public double? Number(string key) => Dialect.NumberIn(Text(key));

    public List<string> Texts(string key) => _values.GetValueOrDefault(key) is { ValueKind: JsonValueKind.Array } array
        ? [.. array.EnumerateArray().Select(item => item.ToString())]
        : [];
}
