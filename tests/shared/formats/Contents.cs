using Biomech.Contracts;
using Biomech.Formats.Readers;
using Biomech.Testing;

namespace Biomech.Formats.Tests;

internal static class Contents
{
    public static double[] Values(this FileContent content, string name) => content.Channel(name).Values;

    public static FileChannel Channel(this FileContent content, string name) => content.Channels.Single(channel => channel.Name == name);

    public static string SignalNames(this FileContent content) =>
        string.Join(", ", content.Signals.Select(signal => $"{signal.Kind} {signal.Name}".Trim()));

    /// <summary>Reads bytes from a file whose name tells nothing.</summary>
    public static FileContent Read(byte[] bytes)
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder.PathOf("recording"), bytes);
        return RecordingFile.Read(folder.PathOf("recording"));
    }

    public static FileContent Read(string text) => Read(System.Text.Encoding.UTF8.GetBytes(text));

    public static string Refusal(Action read) => Assert.Throws<BadInputException>(read).Message;
}
