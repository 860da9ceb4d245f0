using System.Globalization;
using Biomech.Formats;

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

    /// <summary>Whether it passes a comparison's <c>where</c>.</summary>
    public virtual bool Has(string column, string level) => Spelling.LookAlike(this[column], level);

    /// <summary>The rows of another measure, written <c>measure</c> or <c>measure.target</c>, of the same recording and task.</summary>
    /// <param name="sameRepetition">Whether to take only this row's repetition, where the other measure has repetitions.</param>
    public virtual IEnumerable<Observation> Beside(string measure, bool sameRepetition) => [];

    /// <summary>NaN when the text is empty or not a number.</summary>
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
