using System.Text.RegularExpressions;
using Xunit;

namespace Biomech.Testing.Servers;

/// <summary>The installed nginx on loopback, with deploy/nginx.conf as it is but for its addresses and its TLS.</summary>
public sealed class TestProxy : IDisposable
{
    private const string Installed = "/usr/sbin/nginx";

    private readonly ScratchFolder _folder = new();
    private readonly ChildProcess _nginx;

    /// <param name="change">Makes the configuration another.</param>
    public TestProxy(GatewayAddress front, GatewayAddress first, GatewayAddress second, Func<string, string> change = null)
    {
        Assert.SkipUnless(File.Exists(Installed), "Install the nginx package to run this test.");
        static string Host(string url) => new Uri(url).Authority;
        var servers = Regex.Replace(Repository.Text("deploy/nginx.conf"), @"(?m)^ *ssl_.*$", "")
            .Replace("listen 443 ssl", $"listen {Host(front.WebUrl)}").Replace("listen 5081 ssl", $"listen {Host(front.GrpcUrl)}")
            .Replace("gateway-1:5080", Host(first.WebUrl)).Replace("gateway-1:5081", Host(first.GrpcUrl))
            .Replace("gateway-2:5080", Host(second.WebUrl)).Replace("gateway-2:5081", Host(second.GrpcUrl));
        string[] scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
        var configuration = _folder.Write("nginx.conf", $$"""
            daemon off;
            master_process off;
            pid {{_folder.PathOf("pid")}};
            events {}
            http {
                access_log off;
                {{string.Concat(scratch.Select(kind => $"{kind}_temp_path {_folder.Root};"))}}
                {{change?.Invoke(servers) ?? servers}}
            }
            """);
        _nginx = new ChildProcess(Installed, ["-e", "stderr", "-c", configuration]);
        Listening = Machine.UntilAsync("nginx", () => _nginx.Process.HasExited
            ? throw new InvalidOperationException(_nginx.Log)
            : Machine.IsListeningAsync(new Uri(front.GrpcUrl).Port));
    }

    public Task Listening { get; }

    public void Dispose()
    {
        _nginx.Dispose();
        _folder.Dispose();
    }
}

public sealed record GatewayAddress(string WebUrl, string GrpcUrl)
{
    public static GatewayAddress Free() => new($"http://127.0.0.1:{Machine.FreePort()}", $"http://127.0.0.1:{Machine.FreePort()}");
}
