using System.Globalization;
using System.Text.Json;
using Microsoft.VisualBasic.FileIO;

namespace Biomech.Testing;

public sealed record StepLine(string Service, string Step, string Recording, string Status, string Key, string[] Warnings, string Error);

/// <summary>Reads an output folder as a user's script would, with none of the product's own readers.</summary>
public sealed class Results(string folder)
{
    public IReadOnlyList<StepLine> Steps => JsonSerializer.Deserialize<JsonElement>(Text("run.json")).GetProperty("steps")
        .Deserialize<StepLine[]>(JsonSerializerOptions.Web);

    public string Text(string relativePath) => File.ReadAllText(Path.Combine(folder, relativePath));

    /// <summary>A CSV file's rows, each by column name.</summary>
    public List<Dictionary<string, string>> Rows(string relativePath)
    {
        using var parser = new TextFieldParser(Path.Combine(folder, relativePath)) { Delimiters = [","], TrimWhiteSpace = false };
        var header = parser.ReadFields();
        var rows = new List<Dictionary<string, string>>();
        while (parser.ReadFields() is { } cells)
        {
            rows.Add(header.Zip(cells).ToDictionary());
        }

        return rows;
    }

    /// <summary>A numeric CSV file by column name, NaN for an empty cell.</summary>
    public Dictionary<string, double[]> Columns(string relativePath)
    {
        var lines = File.ReadLines(Path.Combine(folder, relativePath)).Select(line => line.Split(',')).ToList();
        return lines[0].Index()
            .ToDictionary(column => column.Item, column => lines.Skip(1).Select(cells => Number(cells[column.Index])).ToArray());
    }

    public static double Number(string cell) => cell == "" ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture);
}
