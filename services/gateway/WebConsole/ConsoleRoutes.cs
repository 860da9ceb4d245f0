using Biomech.Gateway.Access;
using Biomech.Gateway.Uploads;
using Biomech.Gateway.Viewer;
using Biomech.Hosting.Storage;
using Grpc.Core;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace Biomech.Gateway.WebConsole;

/// <summary>The console: pages drawn on the server, plain forms, and one script each for live progress and the viewer.</summary>
internal static class ConsoleRoutes
{
    private const string PagePolicy =
        "default-src 'self'; img-src 'self' data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    // Each file of an uploaded folder counts as one.
    private const int MostFormValues = 20_000;

    private static readonly TimeSpan WorkingDay = TimeSpan.FromHours(8);

    public static IServiceCollection AddWebConsole(this IServiceCollection services)
    {
        services.AddRazorComponents();
        services.AddDataProtection().SetApplicationName("biomech");
        services.AddOptions<KeyManagementOptions>().Configure<IStore>((keys, store) => keys.XmlRepository = new CookieKeys(store));
        services.AddAuthentication().AddCookie(signIn =>
        {
            signIn.Cookie.Name = "biomech";
            signIn.Cookie.SameSite = SameSiteMode.Lax;
            signIn.ExpireTimeSpan = WorkingDay;
        });
        services.Configure<FormOptions>(form =>
        {
            form.MultipartBodyLengthLimit = long.MaxValue;
            form.ValueCountLimit = MostFormValues;
        });
        return services.AddSingleton<BrowserUploads>().AddSingleton<SignalOverviews>().AddSingleton<RecordingViews>();
    }

    public static IApplicationBuilder UseConsoleHeaders(this IApplicationBuilder app) => app.Use((context, next) =>
    {
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = PagePolicy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-cache, no-store";
        headers["Referrer-Policy"] = "same-origin";
        return next(context);
    });

    public static void MapWebConsole(this IEndpointRouteBuilder routes)
    {
        routes.MapGet("/assets/{name}", Asset).AllowAnonymous();
        routes.MapGet("/sign-in", () => new RazorComponentResult<SignInPage>()).AllowAnonymous();
        routes.MapGet(ProviderSignIn.StartPath, ProviderSignIn.Start).AllowAnonymous();
        routes.MapGet("/", () => new RazorComponentResult<StudiesPage>());
        routes.MapGet("/study", () => new RazorComponentResult<StudyPage>());
        routes.MapGet("/definition", () => new RazorComponentResult<DefinitionPage>());
        routes.MapGet("/recording", () => new RazorComponentResult<RecordingPage>());
        routes.MapGet("/recording/window", ConsoleActions.WindowAsync);
        routes.MapGet("/run", () => new RazorComponentResult<RunPage>());
        routes.MapGet("/compare", () => new RazorComponentResult<ComparePage>());
        routes.MapGet("/reprocess", () => new RazorComponentResult<ReprocessPage>());
        routes.MapGet("/upload", () => new RazorComponentResult<UploadPage>());
        routes.MapGet("/operations", () => new RazorComponentResult<OperationsPage>());
        routes.MapGet("/operations/queue", () => new RazorComponentResult<ErrorQueuePage>());

        var forms = routes.MapGroup("").AddEndpointFilter(AdmitFormAsync);
        forms.MapPost("/sign-in", (Delegate)ConsoleActions.SignInAsync).AllowAnonymous();
        forms.MapPost("/sign-out", (Delegate)ConsoleActions.SignOutAsync).AllowAnonymous();
        forms.MapPost("/upload", () => new RazorComponentResult<UploadPage>());
        forms.MapPost("/recording/edit", ConsoleActions.EditAsync);
        forms.MapPost("/recording/withdraw", CorrectionActions.WithdrawAsync);
        forms.MapPost("/recording/restore", CorrectionActions.RestoreAsync);
        forms.MapPost("/recording/rename", CorrectionActions.RenameAsync);
        forms.MapPost("/definition", () => new RazorComponentResult<DefinitionPage>());
        forms.MapPost("/operations/resend", OperationsActions.ResendAsync);
        forms.MapPost("/operations/forget", OperationsActions.ForgetAgentAsync);
        forms.MapPost("/reprocess", ConsoleActions.ReprocessAsync);
        forms.MapPost("/run/retry", ConsoleActions.RetryAsync);
        forms.MapPost("/run/cancel", ConsoleActions.CancelAsync);
    }

    private static IResult Asset(string name) => typeof(ConsoleRoutes).Assembly.GetManifestResourceStream($"assets/{name}") is { } content
        ? Results.Stream(content, name.EndsWith(".css", StringComparison.Ordinal) ? "text/css" : "text/javascript")
        : Results.NotFound();

    /// <summary>Limits a form's size, and checks that it came from one of our own pages.</summary>
    private static async ValueTask<object?> AdmitFormAsync(EndpointFilterInvocationContext invocation, EndpointFilterDelegate next)
    {
        var context = invocation.HttpContext;
        var megabytes = context.Request.Path == "/upload"
            ? context.RequestServices.GetRequiredService<IOptions<GatewayOptions>>().Value.MaxBrowserUploadMegabytes
            : 1;
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = (long)megabytes << 20;
        if (context.Request.ContentLength > (long)megabytes << 20)
        {
            throw Refusal.Of(
                StatusCode.OutOfRange, $"The console takes up to {megabytes} MiB at once. For more, use 'biomech upload' or the agent.");
        }

        var antiforgery = context.RequestServices.GetRequiredService<IAntiforgery>();
        if (!context.Request.HasFormContentType || !await antiforgery.IsRequestValidAsync(context))
        {
            throw Refusal.Of(StatusCode.PermissionDenied, "The form has expired, or did not come from the console. Open its page again.");
        }

        return await next(invocation);
    }
}
