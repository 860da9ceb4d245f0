using System.Globalization;
using System.Text;
using Biomech.Contracts;
using Biomech.Formats.Readers;
using ExcelDataReader;

namespace Biomech.Formats.Text;

/// <summary>Streams the longest visible sheet of a workbook into tab-separated text, without building the workbook in memory.</summary>
internal static class SheetText
{
    private const int FewestSignalRows = 50;
    private const int MostRows = 1 << 20;

    static SheetText() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static (ArraySegment<byte> Text, List<string> Warnings) Of(FileProbe file)
    {
        Workbook.CheckUnpackedSize(file.Path, Limits.RecordingBytes);
        try
        {
            using var stream = file.Open();
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(stream);
            var sheets = new List<(int Number, int Rows, ArraySegment<byte> Text)>();
            for (var number = 1; number == 1 || reader.NextResult(); number++)
            {
                if (reader.VisibleState is null or "visible")
                {
                    var text = Write(reader, file, out var rows);
                    sheets.Add((number, rows, text));
                }
            }

            var longest = sheets.MaxBy(sheet => sheet.Rows);
            return (longest.Text, sheets.Count(sheet => sheet.Rows >= FewestSignalRows) > 1
                ? [$"Several sheets hold tables; only the longest, sheet {longest.Number}, is read."]
                : []);
        }
        catch (Exception error) when (error is not (OutOfMemoryException or BadInputException))
        {
            throw Workbook.Damaged(file.Path, error);
        }
    }

    private static ArraySegment<byte> Write(IExcelDataReader sheet, FileProbe file, out int filledRows)
    {
        Limits.CheckSize(file.Path, sheet.FieldCount, 0);
        var bytes = new MemoryStream();
        using var text = new StreamWriter(bytes);
        filledRows = 0;
        for (var row = 0; row < MostRows && sheet.Read(); row++)
        {
            var cells = Enumerable.Range(0, sheet.FieldCount).Select(column => TextOf(sheet.GetValue(column))).ToArray();
            if (Array.Exists(cells, cell => cell != ""))
            {
                filledRows++;
                text.Write(string.Join('\t', cells));
            }

            text.Write('\n');
            Limits.CheckBytes(file.Path, Math.Max(bytes.Length, (long)row * cells.Length), Limits.TableBytes);
        }

        text.Flush();
        return new ArraySegment<byte>(bytes.GetBuffer(), 0, (int)bytes.Length);
    }

    private static string TextOf(object? value) => value switch
    {
        string text => text.ReplaceLineEndings(" ").Replace('\t', ' ').Replace('"', '\''),
        DateTime moment => moment.ToString("O", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
