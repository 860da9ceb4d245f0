using Biomech.Contracts.V1;
using ClosedXML.Excel;
using Parquet;
using Parquet.Schema;

namespace Biomech.Formats.Export;

/// <summary>Tables in the formats that keep text and numbers apart.</summary>
internal static class TableFiles
{
    private const int SheetNameLength = 31;
    private const int CellLength = 32_767;

    public static bool FitsSheet(Table table) =>
        table.Rows.Count < XLHelper.MaxRowNumber && table.Columns.Count <= XLHelper.MaxColumnNumber;

    /// <summary>A sheet for each table, all of which must fit one. No cell is a formula, whatever its text.</summary>
    public static void WriteWorkbook(IEnumerable<Table> tables, Stream stream)
    {
        using var workbook = new XLWorkbook();
        foreach (var table in tables)
        {
            var sheet = workbook.AddWorksheet(table.Name[..Math.Min(table.Name.Length, SheetNameLength)]);
            var header = new Row { Cells = { table.Columns.Select(name => new Cell { Text = name }) } };
            foreach (var (row, cells) in table.Rows.Prepend(header).Index())
            {
                foreach (var (column, cell) in cells.Cells.Index().Where(cell => cell.Item.HasNumber || cell.Item.Text != ""))
                {
                    sheet.Cell(row + 1, column + 1).Value = cell.HasNumber ? cell.Number : Literal(cell.Text);
                }
            }

            sheet.Row(1).Style.Font.Bold = true;
            sheet.SheetView.FreezeRows(1);
        }

        workbook.SaveAs(stream);
    }

    /// <summary>A column without text is of doubles, and any other of strings. An empty cell is null.</summary>
    public static async Task WriteParquetAsync(Table table, Stream stream, CancellationToken cancellation)
    {
        Cell At(Row row, int column) => row.Cells.ElementAtOrDefault(column) ?? new Cell();
        DataField[] fields =
        [
            .. table.Columns.Select((name, column) => table.Rows.Any(row => At(row, column).HasText)
                ? new DataField(name, typeof(string), isNullable: true)
                : new DataField(name, typeof(double), isNullable: true)),
        ];
        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream, cancellationToken: cancellation);
        using var group = writer.CreateRowGroup();
        foreach (var (column, field) in fields.Index())
        {
            var cells = table.Rows.Select(row => At(row, column));
            if (field.ClrType == typeof(double))
            {
                var numbers = cells.Select(cell => cell.HasNumber ? cell.Number : (double?)null).ToArray();
                await group.WriteAsync<double>(field, numbers, cancellationToken: cancellation);
            }
            else
            {
                await group.WriteAsync(field, cells.Select(TextOrNull).ToList());
            }
        }
    }

    private static string? TextOrNull(Cell cell) => cell switch
    {
        { HasNumber: true } => $"{cell.Number}",
        { Text: "" } => null,
        _ => cell.Text,
    };

    // The library takes a leading apostrophe for the mark of text, as a spreadsheet does.
    private static string Literal(string text) => (text.StartsWith('\'') ? "'" : "") + text[..Math.Min(text.Length, CellLength - 1)];
}
