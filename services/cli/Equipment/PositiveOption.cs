using System.CommandLine;

namespace Biomech.Cli.Equipment;

internal static class PositiveOption
{
    public static Option<double> Create(string name, string description, double byDefault)
    {
        var option = new Option<double>(name) { Description = description, DefaultValueFactory = _ => byDefault };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var given] && !(double.TryParse(given.Value, System.Globalization.NumberStyles.Float, null, out var value)
                && value is > 0 and < double.PositiveInfinity))
            {
                result.AddError($"{name} must be a number above 0, with a decimal point.");
            }
        });
        return option;
    }
}
