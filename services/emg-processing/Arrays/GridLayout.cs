using System.Globalization;
using Biomech.Contracts;

namespace Biomech.EmgProcessing.Arrays;

/// <summary>An electrode's number and its place in a grid, all counted from 1.</summary>
internal sealed record GridPlace(int Channel, int Row, int Column);

/// <summary>Where a grid's electrodes lie.</summary>
internal sealed record GridLayout(int Rows, int Columns, IReadOnlyList<GridPlace> Places)
{
    /// <param name="rows">Each with its electrodes' numbers, and 0 where there is none.</param>
    /// <exception cref="BadInputException">They are no grid of the array's electrodes.</exception>
    public static GridLayout Parse(IReadOnlyList<string> rows, int channelCount)
    {
        var cells = rows.Select(row => row.Split([' ', ',', '\t'], StringSplitOptions.RemoveEmptyEntries)).ToList();
        var places = new List<GridPlace>();
        foreach (var (row, texts) in cells.Index())
        {
            BadInputException Refusal(string fault) => new($"Row {row + 1} of emg-processing.grid.rows {fault}.");
            if (texts.Length != cells[0].Length)
            {
                throw Refusal($"has {texts.Length} places, but the first has {cells[0].Length}. Write 0 where there is no electrode");
            }

            foreach (var (column, text) in texts.Index())
            {
                if (!int.TryParse(text, CultureInfo.InvariantCulture, out var channel) || channel < 0 || channel > channelCount)
                {
                    throw Refusal($"has '{text}'. Give an electrode from 1 to {channelCount}, or 0 for none");
                }

                if (places.Exists(place => place.Channel == channel))
                {
                    throw Refusal($"has electrode {channel} a second time. Give each one place");
                }

                if (channel > 0)
                {
                    places.Add(new GridPlace(channel, row + 1, column + 1));
                }
            }
        }

        return places.Count > 0
            ? new(rows.Count, cells[0].Length, places)
            : throw new BadInputException("emg-processing.grid.rows has no electrode. Give their numbers row by row.");
    }

    /// <summary>Gives each place that is not sound the mean of its nearest sound ones, since a hole would push the centre away.</summary>
    /// <param name="values">One for each place.</param>
    public double[] Filled(double[] values, IReadOnlyCollection<int> soundChannels)
    {
        var sound = Places.Zip(values).Where(entry => soundChannels.Contains(entry.First.Channel)).ToList();
        double Nearest(GridPlace place) => sound
            .GroupBy(other => double.Hypot(other.First.Row - place.Row, other.First.Column - place.Column), other => other.Second)
            .MinBy(ring => ring.Key)?.Average() ?? double.NaN;
        return [.. Places.Zip(values, (place, value) => soundChannels.Contains(place.Channel) ? value : Nearest(place))];
    }

    /// <summary>The centre of gravity of one value for each place.</summary>
    public (double Row, double Column) CentreOf(double[] values)
    {
        double Along(Func<GridPlace, int> axis) => Places.Zip(values, (place, value) => axis(place) * value).Sum() / values.Sum();
        return (Along(place => place.Row), Along(place => place.Column));
    }
}
