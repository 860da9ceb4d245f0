namespace Biomech.Testing;

/// <summary>The checkout that the tests were built in.</summary>
public static class Repository
{
    public static string PathOf(string relativePath)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Biomech.Services.sln")))
        {
            folder = folder.Parent;
        }

        return Path.Combine(folder.FullName, relativePath);
    }

    public static string Text(string relativePath) => File.ReadAllText(PathOf(relativePath));
}
