using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Hosting.Sweeping;

/// <summary>
/// How a writer and a sweep agree on something that the one is about to use and the other to remove. Each writes its own intent and
/// then reads the other's, so at least one of them sees the other, and gives way.
/// </summary>
internal static class Claims
{
    public const string ChunkKind = "chunk";

    /// <summary>A step's result or failure, by its key.</summary>
    public const string StepKind = "step";

    /// <summary>What writers use, by <see cref="IdOf"/>.</summary>
    public static MessageSet<Empty> Made { get; } = new("claims", _ => "");

    /// <summary>What the sweep is removing just now, by its epoch.</summary>
    public static MessageSet<RemovalBatch> Removals { get; } = new("removals", _ => "");

    public static string IdOf(string epoch, string kind, string name) => $"{epoch}:{kind}:{name}";
}
