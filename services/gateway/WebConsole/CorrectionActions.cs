using Biomech.Contracts.V1;
using Biomech.Gateway.Access;
using Biomech.Gateway.Studies;
using Microsoft.AspNetCore.Http;

namespace Biomech.Gateway.WebConsole;

/// <summary>The forms that withdraw, restore and rename a recording.</summary>
internal static class CorrectionActions
{
    public static string Field(this HttpContext context, string name) => context.Request.Form[name].ToString();

    public static async Task<IResult> WithdrawAsync(HttpContext context, CorrectionManager corrections)
    {
        var request = new WithdrawRecordingRequest
        {
            Study = context.Field("study"),
            Recording = context.Field("id"),
            Reason = context.Field("reason"),
        };
        return Show(await corrections.WithdrawAsync(context.Caller, request, context.RequestAborted));
    }

    public static async Task<IResult> RestoreAsync(HttpContext context, CorrectionManager corrections)
    {
        var request = new RestoreRecordingRequest { Study = context.Field("study"), Recording = context.Field("id") };
        return Show(await corrections.RestoreAsync(context.Caller, request, context.RequestAborted));
    }

    public static async Task<IResult> RenameAsync(HttpContext context, CorrectionManager corrections)
    {
        var request = new RenameRecordingRequest
        {
            Study = context.Field("study"),
            Recording = context.Field("id"),
            NewId = context.Field("new-id"),
            NewParticipant = context.Field("participant"),
        };
        return Show(await corrections.RenameAsync(context.Caller, request, context.RequestAborted));
    }

    private static IResult Show(RecordingEntry entry) => Results.Redirect(Links.Recording(entry.Study, entry.Id));
}
