using System.CommandLine;
using Biomech.Cli.Commands;
using Biomech.Contracts;
using Biomech.EmgProcessing.Arrays.Calibration;
using Biomech.Formats;
using Biomech.Formats.Text;
using Biomech.Report.Sections.Sources;
using Table = Biomech.Contracts.V1.Table;

namespace Biomech.Cli.Equipment;

internal sealed class CalibrateForceCommand : ICommand
{
    private readonly Argument<string> _table = new("TABLE")
    {
        Description = "A CSV or xlsx table with force_n or mass_kg (signed by direction), output_v, "
            + "and optionally sensor and cross_axis_v.",
    };

    private readonly Option<string[]> _without = new("--without") { Description = "Leave out such rows.", HelpName = "COL=LEVEL" };
    private readonly EquipmentOutput _output = new();

    public Command Create()
    {
        var command = new Command("calibrate-force", "Fit each force gauge's output to known loads.")
        {
            _table, _without, _output.Json, _output.Figure,
        };
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        var table = TextTable.Read(parsed.GetRequiredValue(_table), "output_v");
        var sensor = table.Find("sensor", "gauge");
        var volts = table.Require("output_v");
        var crossAxis = table.Find("cross_axis_v");
        var isInKilograms = table.Find("force_n") < 0 && table.Find("mass_kg") >= 0;
        var load = table.Require(isInKilograms ? "mass_kg" : "force_n");
        var newtonsPerUnit = isInKilograms ? ForceCalibration.NewtonsPerKilogram : 1;
        var results = new Table(
            "gauges", "sensor", "n", "slope_per_n", "intercept_v", "r2", "negative_slope_per_n", "positive_slope_per_n",
            "cross_axis_slope_per_n");
        var drawn = new List<CalibrationLine>();
        foreach (var rows in Kept(table, parsed.GetValue(_without) ?? []).GroupBy(row => sensor < 0 ? "gauge" : row[sensor]))
        {
            var loads = rows.Select(row => (
                ForceN: newtonsPerUnit * table.Number(row, load),
                OutputV: table.Number(row, volts),
                CrossAxisV: crossAxis < 0 ? double.NaN : table.Number(row, crossAxis))).ToList();
            var line = ForceCalibration.Fit(loads, $"{table.Path}: {rows.Key}");
            results.Add(rows.Key, line.Count, line.Slope, line.InterceptV, line.RSquared, line.NegativeSlope, line.PositiveSlope,
                line.CrossAxisSlope);
            drawn.Add(new(rows.Key, loads, line.Slope, line.InterceptV));
            if (line.DirectionsDiffer)
            {
                parsed.Messages.WriteLine(Terminal.Printing.Plain(
                    $"warning: {rows.Key} is not one straight line ({line.NegativeSlope:G3} V/N under negative load, "
                    + $"{line.PositiveSlope:G3} under positive); give both slopes under synchronizer.contractions.gauges."));
            }
        }

        _output.Draw(parsed, CalibrationFigures.Force(drawn));
        _output.Print(parsed, results);
    }

    private static List<TextRow> Kept(TextTable table, string[] exclusions)
    {
        var rows = table.Rows.ToList();
        foreach (var exclusion in exclusions)
        {
            if (exclusion.Split('=', 2) is not [var column, var level]
                || rows.RemoveAll(row => Spelling.Same(row[table.Require(column)], level)) == 0)
            {
                throw new BadInputException(
                    $"{table.Path}: --without {exclusion} matches no row; give a column and its value, as in trial=3.");
            }
        }

        if (rows.Count == 0)
        {
            throw new BadInputException($"{table.Path}: no row is left to fit; add rows of loads and outputs.");
        }

        return rows;
    }
}
