using System.Text.Json;
using System.Text.Json.Nodes;
using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Google.Protobuf.Reflection;
using Microsoft.AspNetCore.Http;

namespace Biomech.Gateway.Api;

/// <summary>Names each <c>[]</c> of a JSON request's settings in <c>empty_lists</c>, before its conversion to protobuf loses it.</summary>
internal sealed class EmptyListMiddleware(RequestDelegate next)
{
    private static readonly PathString[] RoutesWithSettings = ["/v1/runs", "/v1/runs:preview"];

    public async Task InvokeAsync(HttpContext context)
    {
        var request = context.Request;
        PathString route = request.Path.Value?.TrimEnd('/');
        if (HttpMethods.IsPost(request.Method) && RoutesWithSettings.Contains(route) && request.HasJsonContentType())
        {
            var body = await ReadAsync(request);
            request.Body = new MemoryStream(JsonSerializer.SerializeToUtf8Bytes(body));
            request.ContentLength = request.Body.Length;
            request.ContentType = "application/json";
        }

        await next(context);
    }

    private static async Task<JsonObject?> ReadAsync(HttpRequest request)
    {
        try
        {
            var body = await request.ReadFromJsonAsync<JsonObject>(request.HttpContext.RequestAborted);
            if (body?["settings"] is JsonObject settings)
            {
                NameEmptyLists(settings);
            }

            return body;
        }
        catch (Exception error) when (error is JsonException or ArgumentException)
        {
            throw new BadInputException($"The request is not a valid JSON object ({error.Message})", error);
        }
    }

    private static void NameEmptyLists(JsonObject settings)
    {
        foreach (var path in PathsIn(settings, AnalysisSettings.Descriptor, prefix: "").ToList())
        {
            var key = settings.ContainsKey("empty_lists") ? "empty_lists" : "emptyLists";
            settings[key] ??= new JsonArray();
            (settings[key] as JsonArray)?.Add(path);
        }
    }

    private static IEnumerable<string> PathsIn(JsonNode? node, MessageDescriptor message, string prefix) =>
        from property in node as JsonObject ?? []
        from field in SettingNames.FieldsOf(message)
        where property.Key == field.JsonName || property.Key == field.Name
        from path in PathsAt(prefix + SettingNames.Of(field), field, property.Value)
        select path;

    private static IEnumerable<string> PathsAt(string path, FieldDescriptor field, JsonNode? value) => value switch
    {
        JsonArray { Count: 0 } when field is { IsRepeated: true, IsMap: false } => [path],
        JsonObject entries when field.IsMap =>
            entries.SelectMany(entry => PathsAt($"{path}.{entry.Key}", SettingNames.ValueOf(field), entry.Value)),
        JsonObject section when SettingNames.IsSection(field) => PathsIn(section, field.MessageType, $"{path}."),
        _ => [],
    };
}
