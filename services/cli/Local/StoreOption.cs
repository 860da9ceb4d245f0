using System.CommandLine;
using Biomech.Contracts;
using Biomech.Hosting;
using Biomech.Hosting.Storage;
using Microsoft.Extensions.Configuration;

namespace Biomech.Cli.Local;

/// <summary>Names the store of a command that works on it directly.</summary>
internal sealed class StoreOption : Option<string>
{
    public StoreOption()
        : base("--store")
    {
        Description = "The --out folder of 'run' or 'serve'. By default, the store that ConnectionStrings__MongoDb or Store__Path names.";
        HelpName = "DIR";
    }

    public static bool IsConfigured =>
        Environment["ConnectionStrings:MongoDb"] is { Length: > 0 } || Environment["Store:Path"] is { Length: > 0 };

    private static IConfiguration Environment => new ConfigurationBuilder().AddEnvironmentVariables().Build();

    /// <param name="folder">A results folder, or null for the configured store.</param>
    public static IStore Open(string? folder)
    {
        if (folder is null && !IsConfigured)
        {
            throw new BadInputException("Name the results folder with --store.");
        }

        if (folder is null)
        {
            return Infrastructure.OpenStore(Environment);
        }

        var path = OutputFolder.StorePathIn(folder);
        if (!File.Exists(path))
        {
            throw new BadInputException($"{folder}: there is no store here; name the --out folder of 'biomech run' or 'biomech serve'.");
        }

        return new SqliteStore(path);
    }
}
