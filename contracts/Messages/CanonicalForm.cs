using System.Security.Cryptography;
using Google.Protobuf;

namespace Biomech.Contracts.V1;

public static class CanonicalForm
{
    /// <summary>The message's bytes with its maps in order of key, so that equal messages give equal bytes.</summary>
    public static byte[] ToCanonicalBytes(this IMessage message)
    {
        var bytes = new byte[message.CalculateSize()];
        using var output = new CodedOutputStream(bytes) { Deterministic = true };
        message.WriteTo(output);
        return bytes;
    }

    public static string ContentHash(this IMessage message) => Sha256(message.ToCanonicalBytes());

    public static string Sha256(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));
}
