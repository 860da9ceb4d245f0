using Biomech.Cli.Local;
using Biomech.Contracts.V1;
using Biomech.Formats.Studies;
using Biomech.Hosting.Storage;

namespace Biomech.Testing.Servers;

/// <summary>What tests do with a gateway, however it is hosted.</summary>
public abstract class GatewayUnderTest : IAsyncDisposable
{
    private readonly List<GatewayClient> _connections = [];

    public ScratchFolder Folder { get; } = new();

    public GatewayAddress Address { get; } = GatewayAddress.Free();

    public string WebUrl => Address.WebUrl;

    public string GrpcUrl => Address.GrpcUrl;

    public IStore Store { get; protected set; }

    public string AdminToken { get; private set; }

    public GatewayClient Admin { get; private set; }

    /// <summary>The options that make a command talk to this gateway.</summary>
    public string[] Options(string token = null) =>
        ["--gateway", GrpcUrl, "--token-file", Folder.Write($"tokens/{Guid.NewGuid():N}", token ?? AdminToken)];

    public Task<string> SiteTokenAsync(string site) => TokenAsync(new Caller { Name = $"{site} lab", Role = Role.Site, Site = site });

    public Task<string> AnalystTokenAsync(string study) =>
        TokenAsync(new Caller { Name = "analyst", Role = Role.Analyst, Studies = { study } });

    public GatewayClient Connect(string token)
    {
        _connections.Add(new GatewayClient(GrpcUrl, token));
        return _connections[^1];
    }

    public HttpClient Http(string token) => new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false })
    {
        BaseAddress = new Uri(WebUrl),
        DefaultRequestHeaders = { Authorization = token is null ? null : new("Bearer", token) },
    };

    /// <summary>Uploads a study as an admin, and returns its run once that has ended.</summary>
    public async Task<Run> AnalyseAsync(string studyPath)
    {
        var study = StudyFile.Read(studyPath);
        await UploadAsync(studyPath);
        return await SettledAsync(study.Name, study.Recordings.Count);
    }

    public Task UploadAsync(string studyPath) => Command.SucceedAsync(["upload", studyPath, .. Options()]);

    /// <summary>Waits until the study has that many recordings and a run that covers them has ended.</summary>
    public async Task<Run> SettledAsync(string study, int recordings = 1, double limitSeconds = 240)
    {
        Run run = null;
        await UntilAsync(
            $"the analysis of {study}",
            async () => await Stored.Studies.FindAsync(Store, study, CancellationToken.None) is { AwaitsRun: false } settled
                && (run = await Stored.Runs.FindAsync(Store, settled.LatestRunId, CancellationToken.None))
                    is { Status: not RunStatus.Running }
                && run.Progress.FirstOrDefault()?.Total >= recordings,
            limitSeconds);
        return run;
    }

    public virtual Task UntilAsync(string what, Func<Task<bool>> hasHappened, double limitSeconds = 240) =>
        Machine.UntilAsync(what, hasHappened, limitSeconds);

    public virtual ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        _connections.ForEach(connection => connection.Dispose());
        Folder.Dispose();
        return ValueTask.CompletedTask;
    }

    protected async Task SignInAsync() => Admin = Connect(AdminToken = await TokenAsync(new Caller { Name = "admin", Role = Role.Admin }));

    private Task<string> TokenAsync(Caller holder) => StoreTokens.CreateAsync(Store, holder, CancellationToken.None);
}
