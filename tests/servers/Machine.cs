using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Biomech.Testing.Servers;

public static class Machine
{
    public static bool HasDocker =>
        Environment.GetEnvironmentVariable("DOCKER_HOST") is { Length: > 0 } || File.Exists("/var/run/docker.sock");

    /// <summary>Below the range that the system hands out, so that it stays free while its server restarts.</summary>
    public static int FreePort()
    {
        while (true)
        {
            var port = Random.Shared.Next(10_000, 32_000);
            using var listener = new TcpListener(IPAddress.Loopback, port);
            try
            {
                listener.Start();
                return port;
            }
            catch (SocketException)
            {
                // Taken; try another.
            }
        }
    }

    public static async Task<bool> IsListeningAsync(int port)
    {
        using var client = new TcpClient();
        var connecting = client.ConnectAsync(IPAddress.Loopback, port);
        await connecting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return connecting.IsCompletedSuccessfully;
    }

    /// <summary>Waits for something that must happen. The limit only turns a hang into a failure.</summary>
    public static async Task UntilAsync(string what, Func<Task<bool>> hasHappened, double limitSeconds = 240)
    {
        // Looking must not starve what is looked for.
        const int pauseMs = 100;
        for (var clock = Stopwatch.StartNew(); !await hasHappened(); await Task.Delay(pauseMs))
        {
            if (clock.Elapsed.TotalSeconds > limitSeconds)
            {
                throw new TimeoutException($"Waited in vain for {what}.");
            }
        }
    }
}
