using Biomech.Contracts;

namespace Biomech.Formats.Text;

/// <summary>A column of numbers of unknown length, grown in blocks so that it is copied only once.</summary>
internal sealed class NumberColumn
{
    private const int BlockLength = 4096;

    private readonly List<double[]> _blocks = [];
    private double[] _block = [];
    private int _count;

    /// <summary>The first cell that is neither a number nor marked as missing.</summary>
    public string? Fault { get; private set; }

    /// <summary>Reads rows to the end of the file, or to the first blank row.</summary>
    public static NumberColumn[] ReadAll(RowReader rows, int count, string path, bool stopAtBlankRow = false)
    {
        var columns = Enumerable.Range(0, count).Select(_ => new NumberColumn()).ToArray();
        while (rows.MoveNext() && !(stopAtBlankRow && rows.IsBlank))
        {
            if (!rows.IsBlank && rows.AppendTo(columns) is var cells && cells > count)
            {
                throw new BadInputException(
                    $"{path}, line {rows.Line}: the row has {cells} cells but the table has {count} columns; " +
                    "look for a stray separator, or decimal commas in a comma-separated file.");
            }
        }

        return columns;
    }

    public void Add(double value)
    {
        if (_count % BlockLength == 0)
        {
            _blocks.Add(_block = new double[BlockLength]);
        }

        _block[_count++ % BlockLength] = value;
    }

    public void NoteText(ReadOnlySpan<char> cell, int line)
    {
        if (Fault is null && !Dialect.IsMissing(cell))
        {
            Fault = $"line {line} has '{cell[..Math.Min(cell.Length, 40)].ToString().ReplaceLineEndings(" ")}', which is not a number";
        }
    }

    /// <summary>The values. The column lets go of its own copy.</summary>
    public double[] Take()
    {
        var values = GC.AllocateUninitializedArray<double>(_count);
        for (var block = 0; block < _blocks.Count; block++)
        {
            _blocks[block].AsSpan(0, Math.Min(BlockLength, _count - (block * BlockLength))).CopyTo(values.AsSpan(block * BlockLength));
        }

        _blocks.Clear();
        _count = 0;
        return values;
    }
}
