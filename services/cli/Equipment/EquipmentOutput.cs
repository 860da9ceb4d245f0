using System.CommandLine;
using System.Text.Json;
using Biomech.Cli.Commands;
using Biomech.Cli.Terminal;
using Biomech.Contracts.V1;
using Biomech.Report.Html;

namespace Biomech.Cli.Equipment;

/// <summary>How the commands that prepare a recording session give their results.</summary>
internal sealed class EquipmentOutput
{
    public Option<bool> Json { get; } = new("--json") { Description = "Print JSON." };

    public Option<string> Figure { get; } = new("--figure") { Description = "Draw the calibration.", HelpName = "FILE.svg" };

    public void Print(ParseResult parsed, Table table)
    {
        var rows = table.Rows.Select(row => row.Cells.Select(Printing.ValueOf));
        if (parsed.GetValue(Json))
        {
            var named = rows.Select(cells => table.Columns.Zip(cells).ToDictionary());
            parsed.Output.WriteLine(JsonSerializer.Serialize(new Dictionary<string, object> { [table.Name] = named }, Printing.Json));
        }
        else
        {
            Printing.Table(parsed.Output, table.Columns, rows);
        }
    }

    public void Draw(ParseResult parsed, Report.Documents.Figure figure)
    {
        if (parsed.GetValue(Figure) is { } path)
        {
            File.WriteAllText(path, FigureSvg.Draw(figure));
        }
    }
}
