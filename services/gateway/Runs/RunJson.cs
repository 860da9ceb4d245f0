using System.Collections;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Gateway.Planning;
using Biomech.Hosting.Storage;
using Google.Protobuf;

namespace Biomech.Gateway.Runs;

/// <summary><c>run.json</c>: what each step did, and the settings in full under the names that users write.</summary>
internal static class RunJson
{
    private static readonly JsonSerializerOptions Readable =
        new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static async Task WriteAsync(
        IStore store, Run run, IReadOnlyList<StepState> steps, Stream stream, CancellationToken cancellation)
    {
        var plan = await store.LoadMessageAsync<RunPlan>(run.Plan, cancellation);
        var shown = steps.Select(step => step.Recording).ToHashSet();
        var recordings = (await RunRecording.LoadAsync(store, plan, cancellation)).FindAll(entry => shown.Contains(entry.Planned.Id));
        var json = new OrderedDictionary<string, object?>
        {
            ["run"] = run.Id,
            ["study"] = run.Study,
            ["status"] = SettingNames.Of(run.Status),
            ["started"] = run.CreatedAt.ToDateTimeOffset(),
            ["ended"] = run.EndedAt?.ToDateTimeOffset(),
            ["biomech_version"] = typeof(RunJson).Assembly.GetName().Version?.ToString(3),
            ["definition_version"] = plan.Definition?.Number,

            // Made as they are written, since a large study has a hundred thousand.
            ["steps"] = steps.Select(StepJson),
            ["settings"] = ToJson(StepInputs.StudySettings(plan, recordings)),

            // Most recordings share their settings, so each distinct set stands once.
            ["recording_settings"] = recordings.GroupBy(entry => entry.Settings.ContentHash()).Select(same => new JsonObject
            {
                ["recordings"] = ToJson(same.Select(entry => entry.Recording.Id).ToList()),
                ["settings"] = ToJson(same.First().Settings),
            }),
        };
        await JsonSerializer.SerializeAsync(stream, json, Readable, cancellation);
    }

    private static JsonObject StepJson(StepState step)
    {
        var json = new JsonObject { ["service"] = step.Service, ["step"] = step.Step };
        foreach (var (name, value) in new[] { ("recording", step.Recording), ("participant", step.Participant), ("site", step.Site) })
        {
            if (value != "")
            {
                json[name] = value;
            }
        }

        json["status"] = SettingNames.Of(step.Status);
        json["seconds"] = Math.Round(step.Seconds, 4);
        json["key"] = step.Key == "" ? null : step.Key;
        json["version"] = step.Version == 0 ? null : step.Version;
        json["warnings"] = ToJson(step.Warnings);
        json["error"] = step.Error == "" ? null : step.Error;
        return json;
    }

    private static JsonObject MessageJson(IMessage message)
    {
        var json = new JsonObject();
        foreach (var field in SettingNames.FieldsOf(message.Descriptor))
        {
            var hasValue = field.IsRepeated || field.Accessor.HasValue(message);
            json[SettingNames.Of(field)] = hasValue ? ToJson(field.Accessor.GetValue(message)) : null;
        }

        return json;
    }

    private static JsonNode? ToJson(object? value) => value switch
    {
        IMessage message => MessageJson(message),
        IDictionary map => new JsonObject(map.Keys.Cast<object>().Select(key => KeyValuePair.Create($"{key}", ToJson(map[key])))),
        IList list => new JsonArray([.. list.Cast<object>().Select(ToJson)]),
        Enum choice => SettingNames.Of(choice),
        _ => JsonSerializer.SerializeToNode(value),
    };
}
