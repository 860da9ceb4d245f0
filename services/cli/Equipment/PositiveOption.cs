using System.CommandLine;
using System.Globalization;

namespace Biomech.Cli.Equipment;

internal static class PositiveOption
{
    public static Option<double> Create(string name, string description, double byDefault)
    {
        var option = new Option<double>(name) { Description = description, DefaultValueFactory = _ => byDefault };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var given] && !IsPositive(given.Value))
            {
                result.AddError($"{name} must be a number above 0, with a decimal point.");
            }
        });
        return option;
    }

    private static bool IsPositive(string text)
    {
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        return isNumber && double.IsFinite(value) && value > 0;
    }
}
