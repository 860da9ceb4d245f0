using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Biomech.Hosting;

internal static class ServiceHost
{
    /// <summary>Runs one service as its own process.</summary>
    public static async Task RunAsync(string[] args, string service, Action<IServiceCollection> register)
    {
        var builder = WebApplication.CreateSlimBuilder(args);
        builder.Environment.ApplicationName = service;
        register(builder.Services);
        await builder.Build().RunAsync();
    }
}
