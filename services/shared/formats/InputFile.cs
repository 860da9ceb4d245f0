using System.Security.Cryptography;
using Biomech.Contracts;

namespace Biomech.Formats;

/// <summary>Opens users' files, turning the system's refusals into one clear line.</summary>
public static class InputFile
{
    /// <summary>Opens a file even while a spreadsheet or a recorder holds it.</summary>
    public static FileStream Open(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 1 << 16);

    public static byte[] Head(string path, int bytes)
    {
        using var stream = Open(path);
        var head = new byte[Math.Min(bytes, stream.Length)];
        stream.ReadExactly(head);
        return head;
    }

    public static string Sha256(string path) => Guard(path, () =>
    {
        using var stream = Open(path);
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    });

    public static T Guard<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            var cause = error switch
            {
                FileNotFoundException or DirectoryNotFoundException => "there is no such file; check the path.",
                _ when Directory.Exists(path) => "this is a folder; name a file.",
                EndOfStreamException or InvalidDataException =>
                    $"the file is cut short or damaged; copy or export it again. ({error.Message})",
                _ => $"it cannot be read ({error.Message})",
            };
            throw new BadInputException($"{path}: {cause}", error);
        }
    }
}
