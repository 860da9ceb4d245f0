using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Xunit;

namespace Biomech.Testing.Servers;

/// <summary>A process of our own that can be killed and started again, with all that it printed.</summary>
public sealed class ChildProcess : IDisposable
{
    private readonly ProcessStartInfo _start;
    private readonly ConcurrentQueue<string> _lines = new();

    public ChildProcess(string program, IEnumerable<string> arguments, IEnumerable<KeyValuePair<string, string>> environment = null)
    {
        _start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var (name, value) in environment ?? [])
        {
            _start.Environment[name] = value;
        }

        Start();
    }

    public Process Process { get; private set; }

    public string Log => string.Join('\n', _lines);

    /// <summary>One of the solution's executables, as it was built beside the tests.</summary>
    public static ChildProcess Of(
        string project, IEnumerable<string> arguments, IEnumerable<KeyValuePair<string, string>> environment = null)
    {
        var own = new DirectoryInfo(AppContext.BaseDirectory);
        var assembly = Path.Combine(
            own.Parent.Parent.FullName, project, own.Name, project == "Biomech.Cli" ? "biomech.dll" : $"{project}.dll");
        return new ChildProcess(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [assembly, .. arguments], environment);
    }

    public void Start()
    {
        Process?.Dispose();
        Process = Process.Start(_start);
        Process.OutputDataReceived += (_, line) => _lines.Enqueue(line.Data);
        Process.ErrorDataReceived += (_, line) => _lines.Enqueue(line.Data);
        Process.BeginOutputReadLine();
        Process.BeginErrorReadLine();
    }

    /// <summary>As <c>kill -9</c>.</summary>
    public void Kill()
    {
        Process.Kill(entireProcessTree: true);
        Process.WaitForExit();
    }

    /// <summary>Sends SIGTERM, and returns the exit code.</summary>
    public async Task<int> TerminateAsync()
    {
        const int sigterm = 15;
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGTERM.");
        Assert.Equal(0, SendSignal(Process.Id, sigterm));
        await Process.WaitForExitAsync();
        return Process.ExitCode;
    }

    /// <summary>Holds it still, with its connections open, as a machine that hangs would be.</summary>
    public async Task FreezeAsync(TimeSpan time)
    {
        var (sigstop, sigcont) = OperatingSystem.IsLinux() ? (19, 18) : (17, 19);
        var ids = WithDescendants(Process.Id).ToList();
        Assert.All(ids, id => Assert.Equal(0, SendSignal(id, sigstop)));
        await Task.Delay(time);
        Assert.All(ids, id => Assert.Equal(0, SendSignal(id, sigcont)));
    }

    public async Task SucceedAsync()
    {
        await Process.WaitForExitAsync();
        if (Process.ExitCode != 0)
        {
            throw new InvalidOperationException(
                $"{_start.FileName} {string.Join(' ', _start.ArgumentList)} exited with {Process.ExitCode}:\n{Log}");
        }
    }

    private static IEnumerable<int> WithDescendants(int id)
    {
        var list = $"/proc/{id}/task/{id}/children";
        var children = File.Exists(list) ? File.ReadAllText(list).Split(' ', StringSplitOptions.RemoveEmptyEntries) : [];
        return children.Select(int.Parse).SelectMany(WithDescendants).Prepend(id);
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int processId, int signal);

    public void Dispose()
    {
        Kill();
        Process.Dispose();
    }
}
