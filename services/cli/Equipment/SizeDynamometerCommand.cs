using System.CommandLine;
using Biomech.Cli.Commands;
using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.EmgProcessing.Arrays.Calibration;

namespace Biomech.Cli.Equipment;

internal sealed class SizeDynamometerCommand : ICommand
{
    public Command Create()
    {
        var force = PositiveOption.Create("--force-n", "The largest force at the tip.", 120);
        var length = PositiveOption.Create("--length-mm", "From the force to the strain gauges.", 150);
        var outer = PositiveOption.Create("--outer-mm", "The tube's outer diameter.", 34);
        var inner = new Option<double>("--inner-mm") { Description = "Its inner diameter; 0 for a rod.", DefaultValueFactory = _ => 30 };
        var modulus = PositiveOption.Create("--modulus-gpa", "Young's modulus.", 70);
        var supply = PositiveOption.Create("--supply-v", "The bridge's supply.", 3);
        var gaugeFactor = PositiveOption.Create("--gauge-factor", "The strain gauges' factor.", 2);
        var gain = PositiveOption.Create("--gain", "The bridge amplifier's gain.", 1001);
        var output = new EquipmentOutput();
        var command = new Command("size-dynamometer", "Stress, strain and output of a tube dynamometer; by default that of Pitman (2015).")
        {
            force, length, outer, inner, modulus, supply, gaugeFactor, gain, output.Json,
        };
        command.SetAction(parsed =>
        {
            double Metres(Option<double> millimetres) => parsed.GetValue(millimetres) / 1000;
            if (!(Metres(inner) >= 0 && Metres(inner) < Metres(outer)))
            {
                throw new BadInputException("--inner-mm must be at least 0 and below --outer-mm.");
            }

            var tube =
                new TubeDynamometer(parsed.GetValue(force), Metres(length), Metres(outer), Metres(inner), 1e9 * parsed.GetValue(modulus));
            var outputV = tube.OutputV(parsed.GetValue(supply), parsed.GetValue(gaugeFactor), parsed.GetValue(gain));
            var results = new Table("designs", "second_moment_mm4", "stress_mpa", "microstrain", "output_v");
            results.Add(1e12 * tube.SecondMomentM4, tube.StressPa / 1e6, 1e6 * tube.Strain, outputV);
            output.Print(parsed, results);
        });
        return command;
    }
}
