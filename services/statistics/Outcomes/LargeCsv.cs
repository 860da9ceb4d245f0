using Biomech.Contracts.V1;
using Biomech.Formats.Export;
using Biomech.Hosting.Storage;

namespace Biomech.Statistics.Outcomes;

/// <summary>
/// Stores a table of a million rows as a finished file. As a message, every later reader would have to parse its every cell.
/// </summary>
internal static class LargeCsv
{
    /// <param name="rows">The header first. Cells are text, numbers or null.</param>
    public static async Task<OutputFile> SaveAsync(
        string path, IEnumerable<IEnumerable<object?>> rows, IChunkStore store, CancellationToken cancellation)
    {
        using var blob = new BlobWriter(store);
        using var bytes = new MemoryStream();
        async Task MoveToStoreAsync()
        {
            await blob.WriteAsync(bytes.GetBuffer().AsMemory(0, (int)bytes.Length), cancellation);
            bytes.SetLength(0);
        }

        using (var csv = new CsvWriter(bytes))
        {
            foreach (var row in rows)
            {
                WriteRow(csv, row);
                if (bytes.Length > 0)
                {
                    await MoveToStoreAsync();
                }
            }
        }

        await MoveToStoreAsync();
        return new OutputFile { Path = path, Content = await blob.CompleteAsync(cancellation) };
    }

    private static void WriteRow(CsvWriter csv, IEnumerable<object?> row)
    {
        foreach (var cell in row)
        {
            switch (cell)
            {
                case double number:
                    csv.Number(number);
                    break;
                case int count:
                    csv.Number(count);
                    break;
                default:
                    csv.Text((string?)cell ?? "");
                    break;
            }
        }

        csv.EndRow();
    }
}
