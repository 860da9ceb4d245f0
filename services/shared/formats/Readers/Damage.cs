using System.Diagnostics.CodeAnalysis;

namespace Biomech.Formats.Readers;

/// <summary>Checks of what a binary file claims, made before anything is allocated for the claim.</summary>
internal static class Damage
{
    public static void Unless([DoesNotReturnIf(false)] bool isSound, string otherwise)
    {
        if (!isSound)
        {
            throw new InvalidDataException(otherwise);
        }
    }

    public static byte[] Take(this Stream stream, long count)
    {
        Unless(count >= 0 && count <= Math.Min(stream.Length - stream.Position, Array.MaxLength), "It ends inside its header.");
        var bytes = new byte[count];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
