using Biomech.Cli.Commands;
using Biomech.Cli.Local;
using Biomech.Hosting.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Biomech.Testing.Servers;

/// <summary>What <c>biomech serve</c> runs, in this process.</summary>
public sealed class EmbeddedGateway : GatewayUnderTest
{
    private OutputFolder _output;
    private WebApplication _app;

    public string DataPath { get; private set; }

    public IServiceProvider Services => _app.Services;

    /// <param name="settings">Configuration, as <c>Key=value</c>.</param>
    public static async Task<EmbeddedGateway> StartAsync(params string[] settings)
    {
        var gateway = new EmbeddedGateway();
        await gateway.OpenAsync(gateway.Folder.PathOf("data"), settings);
        return gateway;
    }

    public async Task OpenAsync(string dataPath, params string[] settings)
    {
        DataPath = dataPath;
        _output = new OutputFolder(dataPath);
        string[] own = [$"Kestrel:Endpoints:Web:Url={WebUrl}", $"Kestrel:Endpoints:Grpc:Url={GrpcUrl}", "Planner:QuietSeconds=0.4"];
        _app = ServeCommand.Build(_output, [.. own.Concat(settings).Select(setting => $"--{setting}")]);
        await _app.StartAsync();
        Store = Services.GetRequiredService<IStore>();
        await SignInAsync();
    }

    public async Task CloseAsync()
    {
        if (Interlocked.Exchange(ref _app, null) is { } app)
        {
            await app.StopAsync();
            await app.DisposeAsync();
            _output.Dispose();
        }
    }

    public override async ValueTask DisposeAsync()
    {
        await CloseAsync();
        await base.DisposeAsync();
    }
}
