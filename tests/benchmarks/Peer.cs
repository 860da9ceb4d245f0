using System.Diagnostics;
using System.Runtime.Intrinsics.X86;
using System.Text.Json;

namespace Biomech.Benchmarks;

internal static class Peer
{
    /// <summary>Runs a Python or R script from <c>peers/</c> and returns the JSON that it prints.</summary>
    public static async Task<JsonElement> RunAsync(string script, params string[] arguments)
    {
        var interpreter = script.EndsWith(".R", StringComparison.Ordinal)
            ? "Rscript"
            : Environment.GetEnvironmentVariable("BIOMECH_PEER_PYTHON") ?? "/usr/bin/python3";
        var start = new ProcessStartInfo(interpreter, [Path.Combine(AppContext.BaseDirectory, "peers", script), .. arguments])
        {
            RedirectStandardOutput = true,
        };

        // Debian's OpenBLAS does not recognise newer processors, and would run the peer on slow kernels.
        start.Environment.Remove("OPENBLAS_L2_SIZE");
        if (Avx2.IsSupported)
        {
            start.Environment["OPENBLAS_CORETYPE"] = Avx512F.IsSupported ? "SkylakeX" : "Haswell";
        }

        using var process = Process.Start(start);
        var output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        return process.ExitCode == 0
            ? JsonSerializer.Deserialize<JsonElement>(output)
            : throw new InvalidOperationException($"{script} failed.");
    }
}
