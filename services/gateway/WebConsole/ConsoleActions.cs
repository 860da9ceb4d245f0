using System.Globalization;
using System.Security.Authentication;
using System.Security.Claims;
using System.Text.Json;
using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Formats.Yaml;
using Biomech.Gateway.Access;
using Biomech.Gateway.Runs;
using Biomech.Gateway.Studies;
using Biomech.Gateway.Viewer;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.Extensions.Primitives;

namespace Biomech.Gateway.WebConsole;

/// <summary>What the console's forms do. The rights are checked where the API's are.</summary>
internal static class ConsoleActions
{
    private const string Cookie = CookieAuthenticationDefaults.AuthenticationScheme;

    // A span is a column of pixels, and this is the width of a 4K screen.
    private const int MostSpans = 4000;

    public static async Task<IResult> SignInAsync(HttpContext context)
    {
        var token = context.Request.Form["token"].ToString().Trim();
        try
        {
            await CredentialHandler.IdentifyAsync(context, token);
        }
        catch (AuthenticationException refusal)
        {
            return new RazorComponentResult<SignInPage>(new { Refusal = refusal.Message });
        }

        var properties = new AuthenticationProperties { Items = { [CredentialHandler.CookieItem] = token } };
        await context.SignInAsync(Cookie, new ClaimsPrincipal(new ClaimsIdentity(Cookie)), properties);
        return Results.Redirect("/");
    }

    public static async Task<IResult> SignOutAsync(HttpContext context)
    {
        await context.SignOutAsync(Cookie);
        return Results.Redirect("/sign-in");
    }

    public static async Task WindowAsync(
        HttpContext context, RecordingViews views, string study, string id, string[] show, double from, double to, int spans)
    {
        var view = await views.LoadAsync(context.Caller, study, id, context.RequestAborted);
        if (!(from < to) || !double.IsFinite(to - from))
        {
            throw new BadInputException("The window must end after it begins.");
        }

        context.Response.ContentType = "application/json";
        await using var json = new Utf8JsonWriter(context.Response.BodyWriter);
        var signals = show.Distinct().SelectMany(group => view.Signals[group]);
        await views.WriteWindowAsync(signals, from, to, Math.Clamp(spans, 1, MostSpans), json, context.RequestAborted);
    }

    public static async Task<IResult> EditAsync(HttpContext context, StudyManager studies)
    {
        var form = context.Request.Form;
        string Text(string name) => form[name].ToString();
        double Number(string name) => double.TryParse(Text(name).Replace(',', '.'), CultureInfo.InvariantCulture, out var number)
            ? number
            : throw new BadInputException($"'{Text(name)}' is not a number.");
        RepetitionRef Trial() => new()
        {
            Task = Text("task"),
            Repetition = (int)Number("repetition"),
            Labels = { form["label"].OfType<string>().Zip(form["level"].OfType<string>()).DistinctBy(pair => pair.First).ToDictionary() },
        };
        ChannelRef Channel() => Text("channel").Split(':', 3) is [var kind, var electrode, var name]
            && Enum.TryParse<SignalKind>(kind, out var known) && int.TryParse(electrode, CultureInfo.InvariantCulture, out var number)
                ? new ChannelRef { Kind = known, Electrode = number, Signal = name }
                : throw new BadInputException("Choose a channel.");

        var request = new EditRecordingRequest { Study = Text("study"), Recording = Text("id") };
        if (form.ContainsKey("undo"))
        {
            request.Undo = (int)Number("undo");
        }
        else
        {
            request.Add = Text("change") switch
            {
                "channel" => new RecordingEdit { ExcludedChannel = Channel() },
                "repetition" => new RecordingEdit { ExcludedRepetition = Trial() },
                var mark => new RecordingEdit { MovedMark = new MovedMark { Trial = Trial(), Name = mark, TimeS = Number("time") } },
            };
        }

        await studies.EditAsync(context.Caller, request, context.RequestAborted);
        return Results.Redirect(Links.Recording(request.Study, request.Recording));
    }

    public static async Task<IResult> ReprocessAsync(HttpContext context, ReprocessManager reprocessing)
    {
        var request = RequestIn(name => context.Request.Form[name]);
        var run = await reprocessing.RequestAsync(context.Caller, request, context.RequestAborted);
        return Results.Redirect(Links.Run(run));
    }

    public static async Task<IResult> RetryAsync(HttpContext context, ReprocessManager reprocessing)
    {
        var run = await reprocessing.RetryAsync(context.Caller, context.Request.Form["id"].ToString(), context.RequestAborted);
        return Results.Redirect(Links.Run(run));
    }

    public static async Task<IResult> CancelAsync(HttpContext context, ReprocessManager reprocessing)
    {
        var run = await reprocessing.CancelAsync(context.Caller, context.Request.Form["id"].ToString(), context.RequestAborted);
        return Results.Redirect(Links.Run(run));
    }

    /// <summary>The request that the fields of the reprocess form describe, with one entry a line.</summary>
    public static ReprocessRequested RequestIn(Func<string, StringValues> field)
    {
        string[] Lines(string name) =>
            field(name).ToString().Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        var request = new ReprocessRequested
        {
            RequestId = field("request").ToString(),
            Selection = new Selection
            {
                Study = field("study").ToString(),
                Sites = { Lines("sites") },
                Participants = { Lines("participants") },
                Tasks = { Lines("tasks") },
                Recordings = { Lines("recordings") },
            },
            Settings = SettingAssignments.Parse(Lines("settings")),
            ResetSettings = field("reset") == "on",
        };
        if (field("upgrade") == "on")
        {
            request.Upgrades.Add("all");
        }

        return request;
    }
}
