using System.Collections;
using Biomech.Contracts.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Hosting.Storage;

public static class BlobReferences
{
    private static readonly Lazy<TypeRegistry> Contracts = new(() => TypeRegistry.FromMessages(
        typeof(BlobRef).Assembly.GetExportedTypes()
            .Where(type => type.IsAssignableTo(typeof(IMessage)))
            .Select(type => (Activator.CreateInstance(type) as IMessage)?.Descriptor)));

    /// <summary>Every blob that a message refers to, at any depth.</summary>
    public static IEnumerable<BlobRef> In(IMessage message) => message switch
    {
        BlobRef blob => [blob],
        Any packed => In(packed.Unpack(Contracts.Value)
            ?? throw new InvalidDataException($"The store holds a {packed.TypeUrl}, which a newer version of Biomech wrote.")),
        _ => message.Descriptor.Fields.InFieldNumberOrder()
            .Where(field => field.FieldType == FieldType.Message)
            .SelectMany(field => field.Accessor.GetValue(message) switch
            {
                IMessage child => [child],
                IDictionary map => map.Values.OfType<IMessage>(),
                IList list => list.OfType<IMessage>(),
                _ => [],
            })
            .SelectMany(In),
    };

    public static IEnumerable<string> ChunksIn(IMessage message) => In(message).SelectMany(blob => blob.ChunkSha256).Distinct();
}
