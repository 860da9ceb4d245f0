using System.IO.Pipelines;

namespace Biomech.Gateway;

/// <param name="Path">Relative to the output folder, with forward slashes.</param>
internal sealed record ExportedFile(string Path, Func<Stream, CancellationToken, Task> WriteAsync)
{
    /// <summary>The content, made as it is read, so that a large file is never whole in memory. A failure reaches the reader.</summary>
    public Stream OpenRead(CancellationToken cancellation)
    {
        var pipe = new Pipe();
        async Task FillAsync()
        {
            try
            {
                await WriteAsync(pipe.Writer.AsStream(leaveOpen: true), cancellation);
                await pipe.Writer.CompleteAsync();
            }
            catch (Exception error)
            {
                await pipe.Writer.CompleteAsync(error);
            }
        }

        _ = Task.Run(FillAsync, CancellationToken.None);
        return pipe.Reader.AsStream();
    }
}
