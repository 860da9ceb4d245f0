using System.Globalization;

namespace Biomech.Statistics.Comparisons;

/// <summary>One row of a tidy table: a value or a curve, and the columns that place it in the design.</summary>
internal abstract class Observation
{
    /// <summary>NaN when it is missing.</summary>
    public abstract double Value { get; }

    public virtual IReadOnlyList<double> Curve => [];

    public virtual IReadOnlyList<string> Flags => [];

    /// <summary>Empty where the row has no such entry.</summary>
    public abstract string this[string column] { get; }

    /// <summary>NaN when the entry is empty or not a number.</summary>
    public virtual double Number(string column) => Parse(this[column]);

    public static double Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : double.NaN;

    /// <summary>Equal for rows that agree in all these columns.</summary>
    public string Key(IReadOnlyList<string> columns)
    {
        var entries = new string[columns.Count];
        for (var place = 0; place < entries.Length; place++)
        {
            entries[place] = this[columns[place]];
        }

        return string.Join('\0', entries);
    }
}
