using Biomech.Contracts;

namespace Biomech.Hosting.Storage;

internal static class StoreFormat
{
    /// <summary>Raise it, with a migration, when an earlier release could misread what this one writes.</summary>
    public const int Version = 1;

    public static void Check(long storedVersion, string store)
    {
        if (storedVersion > Version)
        {
            throw new BadInputException(
                $"{store} has format version {storedVersion}, but this version of Biomech reads up to {Version}; upgrade Biomech.");
        }
    }
}
