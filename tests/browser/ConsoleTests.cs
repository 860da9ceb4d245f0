using System.Net;
using Biomech.Testing;
using Biomech.Testing.Servers;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Biomech.Browser.Tests;

[Trait(Needs.Trait, Needs.Browser)]
public sealed class ConsoleTests : IAsyncLifetime
{
    private static readonly string North = SmallStudy.IdOf("north", 0);

    private readonly List<string> _errors = [];
    private EmbeddedGateway _gateway;
    private IPlaywright _playwright;
    private IBrowser _browser;
    private IPage _page;

    public async ValueTask InitializeAsync()
    {
        var chromium = Environment.GetEnvironmentVariable("BIOMECH_TEST_CHROMIUM") ?? "/usr/bin/chromium";
        Assert.SkipUnless(File.Exists(chromium), "Install Chromium, or set BIOMECH_TEST_CHROMIUM to its path, to run this test.");
        (_gateway, _playwright) = (await EmbeddedGateway.StartAsync(), await Playwright.CreateAsync());
        _browser = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium, Args = ["--no-proxy-server"] });
        _page = await _browser.NewPageAsync(new() { BaseURL = _gateway.WebUrl, ViewportSize = new() { Width = 1300, Height = 900 } });
        _page.SetDefaultTimeout(60_000);
        SetDefaultExpectTimeout(60_000);
        _page.Console += (_, message) => _errors.AddRange(message.Type == "error" ? [message.Text] : []);
        _page.PageError += (_, error) => _errors.Add(error);
        _page.Request += (_, request) =>
            _errors.AddRange(request.Url.StartsWith(_gateway.WebUrl, StringComparison.Ordinal) ? [] : [request.Url]);
    }

    public async ValueTask DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        _playwright?.Dispose();
        await (_gateway?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    [Fact]
    public async Task Console_FromSignInThroughUploadAndAnEdit_ToTheComparison()
    {
        await SignInAsync("biomech_wrong_token");
        await Expect(_page.GetByRole(AriaRole.Alert)).ToContainTextAsync("not known");
        await SignInAsync(_gateway.AdminToken);

        await UploadAsync(Path.GetDirectoryName(SmallStudy.Write(_gateway.Folder.PathOf("study"), 2, "north")));
        await Expect(_page.GetByText("accepted")).ToHaveCountAsync(2);
        await ClickAsync("Follow the analysis");
        await Expect(_page.GetByRole(AriaRole.Status)).ToHaveTextAsync("finished");
        await KeepPictureAsync("study");
        await ClickAsync("Open the report");
        await Expect(_page.Locator("figure svg").First).ToBeVisibleAsync();

        await _page.GotoAsync($"/study?name={SmallStudy.Name}");
        await ClickAsync(North);
        await Expect(_page.Locator("#viewer output")).ToContainTextAsync("0.00 to 3.00 s, 8 channels");
        await _page.Locator("canvas").PressAsync("+");
        await Expect(_page.Locator("#viewer output")).ToContainTextAsync("0.75 to 2.25 s");
        await _page.GetByLabel("onset of reach 2", new() { Exact = true }).FillAsync("1.3");
        await KeepPictureAsync("recording");
        await _page.Keyboard.PressAsync("Enter");
        await Expect(_page.GetByRole(AriaRole.Row, new() { Name = "The onset of reach 2 was moved to 1.3 s. admin" })).ToBeVisibleAsync();
        await Expect(_page.GetByRole(AriaRole.Cell, new() { Name = "edited", Exact = true })).ToBeVisibleAsync();

        await ClickAsync(SmallStudy.Name);
        await ClickAsync("Compare");
        await Expect(_page.GetByRole(AriaRole.Cell, new() { Name = "+edited" }).First).ToBeVisibleAsync();
        await Expect(_page.GetByRole(AriaRole.Row, new() { Name = $"{North} reach 2" }).First).ToBeVisibleAsync();
        await Expect(_page.GetByRole(AriaRole.Row, new() { Name = $"{SmallStudy.IdOf("north", 1)} reach 2" })).ToHaveCountAsync(0);

        await ClickAsync(SmallStudy.Name);
        await ClickAsync("Reprocess");
        await _page.GetByLabel("recordings").FillAsync(North);
        await _page.GetByLabel("Settings, one a line").FillAsync("synergy-analysis.rank=1");
        await ClickAsync("Preview");
        await Expect(_page.GetByRole(AriaRole.Row, new() { Name = "synergy-analysis.extract 1 0 1" })).ToBeVisibleAsync();
        await KeepPictureAsync("reprocess");
        await ClickAsync("Start this run");
        await ClickAsync("Compare with the run before");
        await Expect(_page.GetByRole(AriaRole.Cell, new() { Name = "vaf" }).First).ToBeVisibleAsync();
        await KeepPictureAsync("compare");
        Assert.Empty(_errors);
    }

    [Fact]
    public async Task Console_WithAFailedStepAndMarkupInNames_ShowsTextAndOffersARetry()
    {
        const string markup = "<img src=x onerror=alert(1)>";
        var study = SmallStudy.Write(_gateway.Folder.PathOf("study"), 2, "north");
        File.WriteAllText(study, File.ReadAllText(study).Replace($"id: {North}", $"id: '{markup}/a'")
            .Replace("name: ring", $"name: '{markup}'")
            .Replace("name: small", $"name: '{markup}&'").Replace("time: pre", $"time: '{markup}'"));
        _gateway.Folder.Write($"study/{North}.tsv", $"onset\tduration\ttrial_type\n0.1\t0.8\t{markup}\n");
        _gateway.Folder.Write($"study/{SmallStudy.IdOf("north", 1)}.tsv", "onset\tduration\ttrial_type\n500\t1\treach\n");
        await _gateway.AnalyseAsync(study);
        await SignInAsync(_gateway.AdminToken);

        foreach (var link in new[] { $"{markup}&", $"{markup}/a", "Open its report" })
        {
            await ClickAsync(link);
            await Expect(_page.Locator("body")).ToContainTextAsync(markup);
            await Expect(_page.Locator("img[src=x]")).ToHaveCountAsync(0);
        }

        await _page.GotoAsync("/operations");
        await Expect(_page.GetByText("Every event lies outside the signals")).ToBeVisibleAsync();
        await KeepPictureAsync("operations");
        await ClickAsync("Retry the failed steps");
        await Expect(_page.GetByRole(AriaRole.Status)).ToHaveTextAsync("finished, 1 failed");
        Assert.Empty(_errors);
    }

    [Fact]
    public async Task SiteUser_SeesOnlyTheirOwn_AndFormsNeedTheConsolesOwnPage()
    {
        var run = await _gateway.AnalyseAsync(SmallStudy.Write(_gateway.Folder.PathOf("study"), 1, "north", "south"));
        var token = await _gateway.SiteTokenAsync("north");
        await SignInAsync(token);

        await ClickAsync(SmallStudy.Name);
        await Expect(_page.Locator("main")).ToContainTextAsync(North);
        await Expect(_page.Locator("main")).Not.ToContainTextAsync("south");
        var outside = Path.GetDirectoryName(SmallStudy.Write(_gateway.Folder.PathOf("outside"), 1, "north"));
        var reaching = File.ReadAllText(Path.Combine(outside, "study.yaml")).Replace("path: ", $"path: {_gateway.Folder.PathOf("study")}/");
        await File.WriteAllTextAsync(Path.Combine(outside, "study.yaml"), reaching, TestContext.Current.CancellationToken);
        await UploadAsync(outside);
        await Expect(_page.GetByText("not a path among the study's own files")).ToBeVisibleAsync();
        Assert.Empty(Directory.GetFileSystemEntries(Path.Combine(_gateway.DataPath, "store", "gateway", "uploads")));

        (string Path, HttpStatusCode Status)[] closed =
        [
            ($"/recording?study=small&id={SmallStudy.IdOf("south", 0)}", HttpStatusCode.NotFound),
            ($"/runs/{run.Id}/files/report/index.html", HttpStatusCode.NotFound),
            ("/operations", HttpStatusCode.Forbidden), ("/reprocess?study=small", HttpStatusCode.Forbidden),
            ("/v1/studies", HttpStatusCode.Unauthorized),
        ];
        foreach (var (path, status) in closed)
        {
            Assert.Equal((path, (int)status), (path, (await _page.GotoAsync(path)).Status));
        }

        await SignInAsync(_gateway.AdminToken);
        foreach (var path in new[] { "/run/retry", "/run/cancel", "/reprocess", "/recording/edit", "/upload", "/sign-in", "/sign-out" })
        {
            var forged = await _page.APIRequest.PostAsync(path, new() { Form = _page.APIRequest.CreateFormData().Set("id", run.Id) });
            Assert.Contains("did not come from the console", await forged.TextAsync());
        }

        await SignInAsync(token);
        await _gateway.Admin.Access.RevokeTokenAsync(new() { Id = token }, cancellationToken: TestContext.Current.CancellationToken);
        await _page.GotoAsync("/");
        await Expect(_page.GetByRole(AriaRole.Heading)).ToHaveTextAsync("Sign in");
    }

    private async Task SignInAsync(string token)
    {
        await _page.GotoAsync("/sign-in");
        await _page.GetByLabel("Token").FillAsync(token);
        await _page.Keyboard.PressAsync("Enter");
        await Expect(_page.GetByRole(AriaRole.Heading, new() { Name = "Studies" }).Or(_page.GetByRole(AriaRole.Alert))).ToBeVisibleAsync();
        await _page.WaitForLoadStateAsync();
    }

    private async Task UploadAsync(string folder)
    {
        await _page.GetByRole(AriaRole.Link, new() { Name = "Upload" }).ClickAsync();
        await _page.GetByLabel("A study's folder").SetInputFilesAsync(folder);
        await _page.GetByRole(AriaRole.Button, new() { Name = "Upload", Exact = true }).ClickAsync();
    }

    private Task ClickAsync(string name) => _page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true })
        .Or(_page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true })).ClickAsync();

    /// <summary>Leaves a picture of the page among the build's artifacts, for whoever changes the console.</summary>
    private async Task KeepPictureAsync(string name) =>
        await _page.ScreenshotAsync(
            new() { Path = Repository.PathOf($"artifacts/screenshots/{name}.png"), FullPage = true, Caret = ScreenshotCaret.Initial });
}
