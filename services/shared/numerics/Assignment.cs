namespace Biomech.Numerics;

/// <summary>One-to-one assignment by the Hungarian method, in its shortest-augmenting-path form.</summary>
public static class Assignment
{
    /// <summary>
    /// For each row, its column in the assignment with the highest total score. With more rows than columns, the rows left over get -1.
    /// </summary>
    /// <param name="scores">Finite numbers, as <c>[row][column]</c>.</param>
    public static int[] Maximise(IReadOnlyList<double[]> scores)
    {
        if (scores.Any(row => !row.All(double.IsFinite)))
        {
            throw new ArgumentException("Every score must be finite.", nameof(scores));
        }

        var rows = scores.Count;
        var columns = scores.Count == 0 ? 0 : scores[0].Length;
        if (rows > columns)
        {
            return RowOfEachColumn(columns, rows, (column, row) => -scores[row][column]);
        }

        var rowOfColumn = RowOfEachColumn(rows, columns, (row, column) => -scores[row][column]);
        return [.. Enumerable.Range(0, rows).Select(row => Array.IndexOf(rowOfColumn, row))];
    }

    /// <summary>The cheapest assignment of every row, given at least as many columns. An unused column gets -1.</summary>
    private static int[] RowOfEachColumn(int rows, int columns, Func<int, int, double> cost)
    {
        // One extra column holds the row that is being added.
        var owner = Enumerable.Repeat(-1, columns + 1).ToArray();
        var rowPrice = new double[rows];
        var columnPrice = new double[columns + 1];
        for (var added = 0; added < rows; added++)
        {
            var slack = Enumerable.Repeat(double.PositiveInfinity, columns).ToArray();
            var cameFrom = new int[columns];
            var reached = new bool[columns + 1];
            var current = columns;
            owner[current] = added;
            while (owner[current] >= 0)
            {
                reached[current] = true;
                var row = owner[current];
                var nearest = -1;
                for (var column = 0; column < columns; column++)
                {
                    if (reached[column])
                    {
                        continue;
                    }

                    var reduced = cost(row, column) - rowPrice[row] - columnPrice[column];
                    if (reduced < slack[column])
                    {
                        slack[column] = reduced;
                        cameFrom[column] = current;
                    }

                    if (nearest < 0 || slack[column] < slack[nearest])
                    {
                        nearest = column;
                    }
                }

                var step = slack[nearest];
                for (var column = 0; column <= columns; column++)
                {
                    if (reached[column])
                    {
                        rowPrice[owner[column]] += step;
                        columnPrice[column] -= step;
                    }
                    else
                    {
                        slack[column] -= step;
                    }
                }

                current = nearest;
            }

            for (; current != columns; current = cameFrom[current])
            {
                owner[current] = owner[cameFrom[current]];
            }
        }

        return owner[..columns];
    }
}
