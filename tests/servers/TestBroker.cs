using Testcontainers.RabbitMq;
using Xunit;

namespace Biomech.Testing.Servers;

/// <summary>
/// A real RabbitMQ of our own: in a container where Docker runs, else a private node of the installed package, on loopback.
/// </summary>
public sealed class TestBroker : IAsyncDisposable
{
    private const string Installed = "/usr/lib/rabbitmq/bin";

    private readonly ScratchFolder _folder = new();
    private readonly int _port = Machine.FreePort();
    private readonly Dictionary<string, string> _environment = [];
    private RabbitMqContainer _container;
    private ChildProcess _portMapper;
    private ChildProcess _node;

    /// <summary>An address that no test has used, since durable queues would keep collecting an earlier one's messages.</summary>
    public async Task<string> NewAddressAsync()
    {
        Assert.SkipUnless(
            Machine.HasDocker || Directory.Exists(Installed), "Install Docker or the rabbitmq-server package to run this test.");
        if (_container is null && _node is null)
        {
            await (Machine.HasDocker ? StartContainerAsync() : StartNodeAsync());
        }

        var host = $"test-{Guid.NewGuid():N}";
        await ControlAsync("add_vhost", host);
        await ControlAsync("set_permissions", "-p", host, "guest", ".*", ".*", ".*");
        return $"amqp://guest:guest@127.0.0.1:{_port}/{host}";
    }

    /// <summary>Ends the broker without warning where that can be done, and waits until it is back.</summary>
    public async Task RestartAsync(Func<Task> whileAway = null)
    {
        _node?.Kill();
        await (_container?.StopAsync() ?? Task.CompletedTask);
        await (whileAway?.Invoke() ?? Task.CompletedTask);
        _node?.Start();
        await (_container?.StartAsync() ?? Machine.UntilAsync("RabbitMQ", () => Machine.IsListeningAsync(_port)));
    }

    /// <summary>The broker answers nothing for a while, and closes no connection.</summary>
    public async Task FreezeAsync(TimeSpan time)
    {
        await (_container?.PauseAsync() ?? Task.CompletedTask);
        await (_node?.FreezeAsync(time) ?? Task.Delay(time));
        await (_container?.UnpauseAsync() ?? Task.CompletedTask);
    }

    public async ValueTask DisposeAsync()
    {
        _node?.Dispose();
        _portMapper?.Dispose();
        await (_container?.DisposeAsync() ?? ValueTask.CompletedTask);
        _folder.Dispose();
    }

    private Task StartContainerAsync()
    {
        _container = new RabbitMqBuilder("rabbitmq:4.1").WithUsername("guest").WithPassword("guest")
            .WithPortBinding(_port, RabbitMqBuilder.RabbitMqPort).Build();
        return _container.StartAsync();
    }

    private async Task StartNodeAsync()
    {
        var mapperPort = Machine.FreePort();
        (string Name, object Value)[] variables =
        [
            ("HOME", _folder.Root), ("ERL_EPMD_PORT", mapperPort), ("ERL_EPMD_ADDRESS", "127.0.0.1"),
            ("RABBITMQ_NODENAME", "test@localhost"), ("RABBITMQ_DIST_PORT", Machine.FreePort()),
            ("RABBITMQ_CONFIG_FILE", _folder.Write("rabbitmq.conf", $"listeners.tcp.1 = 127.0.0.1:{_port}\n")),
            ("RABBITMQ_ENABLED_PLUGINS_FILE", _folder.Write("plugins", "[].\n")),
            ("RABBITMQ_MNESIA_BASE", _folder.PathOf("data")), ("RABBITMQ_LOG_BASE", _folder.PathOf("log")),
            ("RABBITMQ_PID_FILE", _folder.PathOf("pid")),
            ("RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS",
                "-start_epmd false -kernel inet_dist_use_interface {127,0,0,1} +sbwt none +sbwtdcpu none +sbwtdio none"),
        ];
        Array.ForEach(variables, variable => _environment[variable.Name] = $"{variable.Value}");
        _portMapper = new ChildProcess("epmd", [], _environment);

        // Unless ours is listening first, the node leaves a daemon of its own behind.
        await Machine.UntilAsync("epmd", () => Machine.IsListeningAsync(mapperPort));
        _node = new ChildProcess($"{Installed}/rabbitmq-server", [], _environment);
        await Machine.UntilAsync("RabbitMQ", () =>
            _node.Process.HasExited ? throw new InvalidOperationException(_node.Log) : Machine.IsListeningAsync(_port));
    }

    private async Task ControlAsync(params string[] arguments)
    {
        if (_container is not null)
        {
            Assert.Equal(0, (await _container.ExecAsync(["rabbitmqctl", .. arguments])).ExitCode);
            return;
        }

        using var control = new ChildProcess($"{Installed}/rabbitmqctl", ["-n", "test@localhost", .. arguments], _environment);
        await control.SucceedAsync();
    }
}
