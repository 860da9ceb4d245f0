using System.Globalization;
using System.IO.Compression;
using Biomech.Contracts;
using ClosedXML.Excel;

namespace Biomech.Formats.Text;

/// <summary>Reads a table from an xlsx workbook as the text that its stored values have, whatever their display format.</summary>
internal static class Workbook
{
    private static readonly byte[] Zip = [0x50, 0x4B, 0x03, 0x04];
    private static readonly byte[] CompoundFile = [0xD0, 0xCF, 0x11, 0xE0];

    /// <summary>Judges by the content, since tables are often misnamed.</summary>
    public static bool IsWorkbook(string path)
    {
        var head = InputFile.Head(path, Zip.Length);
        if (head.SequenceEqual(CompoundFile))
        {
            throw new BadInputException($"{path}: this is an old or password-protected workbook; save it as a plain .xlsx or .csv.");
        }

        return head.SequenceEqual(Zip);
    }

    /// <summary>The table of the first sheet that has a key column, visible sheets before hidden ones.</summary>
    public static TextTable Read(string path, string[] keyColumns)
    {
        CheckUnpackedSize(path, Limits.TableBytes);
        using var stream = InputFile.Open(path);
        using var workbook = Open(path, stream);
        foreach (var sheet in workbook.Worksheets.OrderBy(sheet => sheet.Visibility != XLWorksheetVisibility.Visible))
        {
            var rows = RowsOf(sheet).SkipWhile(row => !row.Cells.Any(cell => TextTable.IsNamed(cell, keyColumns))).ToList();
            if (rows.Count > 0)
            {
                return TextTable.Of(path, new Dialect(',', DecimalComma: false), rows);
            }
        }

        throw new BadInputException($"{path}: no sheet has a column named '{keyColumns[0]}'; the table needs a header row that has it.");
    }

    /// <summary>The names in a zip archive. Null when it is damaged.</summary>
    public static List<string>? EntriesOf(string path)
    {
        try
        {
            using var stream = InputFile.Open(path);
            using var archive = new ZipArchive(stream);
            return [.. archive.Entries.Select(entry => entry.FullName)];
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    public static void CheckUnpackedSize(string path, long mostBytes)
    {
        try
        {
            using var archive = new ZipArchive(InputFile.Open(path));
            Limits.CheckBytes(path, archive.Entries.Sum(entry => Math.Clamp(entry.Length, 0, 2 * mostBytes)), mostBytes);
        }
        catch (InvalidDataException error)
        {
            throw Damaged(path, error);
        }
    }

    /// <summary>The libraries have no exception of their own for a file that they cannot parse.</summary>
    public static BadInputException Damaged(string path, Exception cause) =>
        new($"{path}: this is not an xlsx workbook, or it is damaged; save it again as .xlsx or .csv.", cause);

    private static XLWorkbook Open(string path, Stream stream)
    {
        try
        {
            return new XLWorkbook(stream);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw Damaged(path, error);
        }
    }

    private static IEnumerable<TextRow> RowsOf(IXLWorksheet sheet)
    {
        var width = sheet.LastColumnUsed(XLCellsUsedOptions.Contents)?.ColumnNumber() ?? 0;
        var merged = sheet.MergedRanges.Count > 0;

        // A cell merged down several rows, such as a participant's id, holds for each of them.
        IXLCell Source(IXLCell cell) =>
            merged && cell.MergedRange()?.FirstCell() is { } first && first.Address.ColumnNumber == cell.Address.ColumnNumber
                ? first
                : cell;
        return sheet.RowsUsed(XLCellsUsedOptions.Contents)
            .Select(row => new TextRow(row.RowNumber(), [.. Enumerable.Range(1, width).Select(column => TextOf(Source(row.Cell(column))))]))
            .Where(row => row.Cells.Any(cell => cell != ""));
    }

    /// <summary>
    /// A formula gives the result that was saved with it, and without one its own text, which no reader takes for a number.
    /// </summary>
    private static string TextOf(IXLCell cell) => cell.CachedValue switch
    {
        { IsBlank: true } => cell.HasFormula ? $"={cell.FormulaA1}" : "",
        { IsNumber: true } value => value.GetNumber().ToString(CultureInfo.InvariantCulture),
        { IsDateTime: true } value => value.GetDateTime().ToString("s", CultureInfo.InvariantCulture).Replace("T00:00:00", ""),
        var value => value.ToString(CultureInfo.InvariantCulture).Trim(),
    };
}
