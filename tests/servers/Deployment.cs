using System.Globalization;
using Biomech.Contracts.Steps;
using Biomech.Hosting.Storage;
using Microsoft.Data.Sqlite;

namespace Biomech.Testing.Servers;

/// <summary>The services as a consortium runs them: each its own process, on a real broker and one store.</summary>
public sealed class Deployment : GatewayUnderTest
{
    private readonly Dictionary<ChildProcess, int> _healthPorts = [];
    private TestMongo _mongo;

    /// <summary>What every process that is started from now on is configured with.</summary>
    public Dictionary<string, string> Settings { get; } = new()
    {
        ["Planner__QuietSeconds"] = "1",
        ["Planner__RecheckSeconds"] = "2",
        ["Planner__LeaseSeconds"] = "8",
        ["Agent__PollSeconds"] = "1",
        ["Agent__SettleSeconds"] = "0.2",

        // Ten processes start at once on few cores, so only what they call often is optimised. The count is hexadecimal.
        ["DOTNET_TieredPGO"] = "0",
        ["DOTNET_TC_CallCountingDelayMs"] = "0",
        ["DOTNET_TC_CallCountThreshold"] = "1000",
        ["DOTNET_gcConcurrent"] = "0",
    };

    public List<(string Service, ChildProcess Child)> Processes { get; } = [];

    public string BrokerAddress => Settings["ConnectionStrings__RabbitMq"];

    /// <param name="onMongo">Otherwise the processes share one SQLite file.</param>
    public static async Task<Deployment> CreateAsync(TestBroker broker, bool onMongo)
    {
        var mongo = onMongo ? await TestMongo.CreateAsync() : null;
        var address = await broker.NewAddressAsync();
        var deployment = new Deployment { _mongo = mongo };
        var settings = deployment.Settings;
        var file = deployment.Folder.PathOf("store.db");
        settings["ConnectionStrings__RabbitMq"] = address;
        settings["ConnectionStrings__MongoDb"] = mongo?.Address ?? "";
        settings["Store__Path"] = file;
        deployment.Store = mongo is null ? Stores.Sqlite(file) : Stores.MongoDb(mongo.Address);
        await deployment.SignInAsync();
        return deployment;
    }

    public Task StartAllAsync() => ReadyAsync([StartGateway(), .. ServiceNames.Workers.Select(worker => Start(worker))]);

    /// <param name="address">By default the deployment's own. Otherwise a proxy is to listen there.</param>
    public ChildProcess StartGateway(GatewayAddress address = null)
    {
        address ??= Address;
        var gateway = Start(
            ServiceNames.Gateway,
            ("Kestrel__Endpoints__Web__Url", address.WebUrl),
            ("Kestrel__Endpoints__Grpc__Url", address.GrpcUrl),
            ("Gateway__WorkFolder", Folder.PathOf($"gateway-{Processes.Count}")));
        _healthPorts[gateway] = new Uri(address.WebUrl).Port;
        return gateway;
    }

    /// <summary>Runs a command that works on the store, as a process of its own.</summary>
    public async Task<string> AtTheStoreAsync(params string[] arguments)
    {
        using var command = ChildProcess.Of("Biomech.Cli", arguments, Settings);
        await command.SucceedAsync();
        return command.Log;
    }

    /// <summary>Nothing can be written for a while.</summary>
    public async Task FreezeStoreAsync(TimeSpan time)
    {
        if (_mongo is not null)
        {
            await TestMongo.FreezeAsync(time);
            return;
        }

        await using var connection = new SqliteConnection($"Data Source={Settings["Store__Path"]};Pooling=False;Default Timeout=120");
        await connection.OpenAsync();
        await using var writing = connection.BeginTransaction(deferred: false);
        await Task.Delay(time);
    }

    /// <summary>An agent is told nothing of the broker or the store.</summary>
    public ChildProcess StartAgent(string folder, string token) => Start(
        ServiceNames.AcquisitionAgent,
        ("Agent__Folder", folder),
        ("Agent__Gateway", GrpcUrl),
        ("Agent__Token", token),
        ("ConnectionStrings__RabbitMq", ""),
        ("ConnectionStrings__MongoDb", ""),
        ("Store__Path", ""));

    public ChildProcess Start(string service, params (string Name, string Value)[] own)
    {
        var port = Machine.FreePort();
        var project = $"Biomech.{CultureInfo.InvariantCulture.TextInfo.ToTitleCase(service).Replace("-", "")}";
        var child = ChildProcess.Of(
            project, [$"--urls=http://127.0.0.1:{port}"], Settings.Concat(
                own.Select(setting => KeyValuePair.Create(setting.Name, setting.Value))));
        Processes.Add((service, child));
        _healthPorts[child] = port;
        return child;
    }

    /// <param name="probe"><c>ready</c>, <c>live</c> or <c>broker</c>.</param>
    public async Task<bool> IsAsync(string probe, ChildProcess child)
    {
        using var http = Http(token: null);
        return await Machine.IsListeningAsync(_healthPorts[child])
            && (await http.GetAsync(new Uri($"http://127.0.0.1:{_healthPorts[child]}/health/{probe}"))).IsSuccessStatusCode;
    }

    public async Task ReadyAsync(params ChildProcess[] children)
    {
        foreach (var child in children)
        {
            await UntilAsync(
                "readiness", () => child.Process.HasExited ? throw new InvalidOperationException(child.Log) : IsAsync("ready", child));
        }
    }

    public override async Task UntilAsync(string what, Func<Task<bool>> hasHappened, double limitSeconds = 240)
    {
        try
        {
            await base.UntilAsync(what, hasHappened, limitSeconds);
        }
        catch (TimeoutException error)
        {
            var report = new List<string> { error.Message };
            var running = await Stored.Runs.ListAsync(Store, Stored.RunningGroup, CancellationToken.None).ToListAsync();
            report.AddRange(running.Select(run => $"{run.Id}: {string.Join(' ', run.Progress.Where(service => service.Queued > 0))}"));
            foreach (var (service, child) in Processes)
            {
                report.Add($"== {service}, on the broker: {await IsAsync("broker", child)}");
                report.Add(child.Log[^Math.Min(3000, child.Log.Length)..]);
            }

            throw new TimeoutException(string.Join('\n', report));
        }
    }

    public override async ValueTask DisposeAsync()
    {
        Processes.ForEach(process => process.Child.Dispose());
        Store.Dispose();
        await (_mongo?.DisposeAsync() ?? ValueTask.CompletedTask);
        await base.DisposeAsync();
    }
}
