using System.Text.Encodings.Web;
using System.Text.Json;
using Google.Protobuf.WellKnownTypes;
using Spectre.Console;

namespace Biomech.Cli.Terminal;

internal static class Printing
{
    // Wider than any table, so that nothing is wrapped.
    private const int EndlessWidth = 100_000;

    public static JsonSerializerOptions Json { get; } = new()
    {
        WriteIndented = true,
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>Aligned columns, never wrapped, so that they can be searched. Numbers get six digits; null is an empty cell.</summary>
    public static void Table(TextWriter writer, IEnumerable<string> columns, IEnumerable<IEnumerable<object?>> rows)
    {
        var table = new Table().Border(TableBorder.None)
            .AddColumns([.. columns.Select(column => new TableColumn(new Text(column)).PadRight(2))]);
        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Plain(cell is double number ? $"{number:G6}" : $"{cell}"))));
        }

        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(writer), Ansi = AnsiSupport.No });
        console.Profile.Width = EndlessWidth;
        console.Write(table);
    }

    public static void Lines(TextWriter writer, params IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            writer.WriteLine(Plain(line));
        }
    }

    public static void Warnings(TextWriter writer, params IEnumerable<string> warnings) =>
        Lines(writer, warnings.Select(warning => $"warning: {warning}"));

    public static object? ValueOf(Contracts.V1.Cell cell) => cell switch
    {
        { HasNumber: true } => cell.Number,
        { HasText: true } => cell.Text,
        _ => null,
    };

    public static string When(Timestamp? time) => $"{time?.ToDateTime():u}";

    /// <summary>Text from files and users, without the control characters that would steer a terminal.</summary>
    public static string Plain(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
