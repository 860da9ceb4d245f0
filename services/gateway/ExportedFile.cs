using System.IO.Pipelines;

namespace Biomech.Gateway;

/// <param name="Path">Relative to the output folder, with forward slashes.</param>
internal sealed record ExportedFile(string Path, Func<Stream, CancellationToken, Task> WriteAsync)
{
    /// <summary>The content, made as it is read, so that a large file is never whole in memory. A failure reaches the reader.</summary>
    public Stream OpenRead(CancellationToken cancellation)
    {
        var pipe = new Pipe();
        _ = Task.Run(() => WriteAsync(pipe.Writer.AsStream(leaveOpen: true), cancellation), cancellation).ContinueWith(
            writing => pipe.Writer.Complete(writing.IsCanceled ? new OperationCanceledException() : writing.Exception?.InnerException),
            TaskScheduler.Default);
        return pipe.Reader.AsStream();
    }
}
