using System.Text.Json;
using Biomech.Contracts;
using Biomech.Formats;
using Google.Protobuf.Reflection;
using Microsoft.AspNetCore.Grpc.JsonTranscoding;
using Microsoft.AspNetCore.Http;

namespace Biomech.Gateway.Api;

/// <summary>Refuses a JSON request with a field that its message lacks. The transcoder would drop it, and do something else.</summary>
internal sealed class UnknownFields(RequestDelegate next)
{
    public async Task InvokeAsync(HttpContext context)
    {
        if (context.GetEndpoint()?.Metadata.GetMetadata<GrpcJsonTranscodingMetadata>() is { HttpRule.Body: not "" } route)
        {
            var request = route.MethodDescriptor.InputType;
            var body = route.HttpRule.Body == "*" ? request : request.Fields[route.HttpRule.Body].MessageType;
            context.Request.EnableBuffering();
            await CheckAsync(context.Request.Body, body, context.RequestAborted);
            context.Request.Body.Position = 0;
        }

        await next(context);
    }

    private static async Task CheckAsync(Stream body, MessageDescriptor message, CancellationToken cancellation)
    {
        try
        {
            using var json = await JsonDocument.ParseAsync(body, cancellationToken: cancellation);
            Check(json.RootElement, message, prefix: "");
        }
        catch (JsonException error)
        {
            throw new BadInputException($"The request is not JSON in UTF-8: {error.Message}");
        }
    }

    private static void Check(JsonElement json, MessageDescriptor message, string prefix)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            return;
        }

        var fields = message.Fields.InDeclarationOrder();
        foreach (var property in json.EnumerateObject())
        {
            var path = prefix + property.Name;
            var field = fields.FirstOrDefault(field => property.NameEquals(field.JsonName) || property.NameEquals(field.Name))
                ?? throw new BadInputException(
                    $"The request has the unknown field '{path}'; {Hint(property.Name, [.. fields.Select(field => field.JsonName)])}");
            var type = field.IsMap ? field.MessageType.Fields["value"] : field;
            if (type.FieldType == FieldType.Message)
            {
                foreach (var (place, value) in ValuesOf(field, property.Value, path))
                {
                    Check(value, type.MessageType, $"{place}.");
                }
            }
        }
    }

    private static string Hint(string typed, List<string> known) =>
        Spelling.Nearest(typed, known) is { } nearest ? $"the nearest is '{nearest}'." : $"use one of {string.Join(", ", known)}.";

    private static IEnumerable<(string Path, JsonElement Value)> ValuesOf(FieldDescriptor field, JsonElement json, string path) =>
        json.ValueKind switch
        {
            JsonValueKind.Object when field.IsMap => json.EnumerateObject().Select(entry => ($"{path}.{entry.Name}", entry.Value)),
            JsonValueKind.Array => json.EnumerateArray().Select((item, index) => ($"{path}[{index}]", item)),
            _ => [(path, json)],
        };
}
