using Biomech.Contracts;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers;

/// <summary>Columns of numbers that are filled row by row from text.</summary>
internal sealed class NumberTable
{
    // Short rows are padded, so a wide header over nearly empty lines could otherwise claim any amount of memory.
    private const int MostCellsPerByte = 32;

    private readonly FileProbe _file;
    private readonly double[][] _columns;
    private readonly string?[] _faults;
    private readonly double[] _row;
    private int _capacity;

    public NumberTable(FileProbe file, int columnCount, int expectedRows = 0)
    {
        Limits.CheckSize(file.Path, columnCount, 0);
        _file = file;
        _faults = new string?[columnCount];
        _row = new double[columnCount];
        _columns = Array.ConvertAll(_row, _ => Array.Empty<double>());
        Resize(expectedRows);
    }

    public int RowCount { get; private set; }

    public int ColumnCount => _columns.Length;

    public List<string> Warnings { get; } = [];

    public double[] this[int column]
    {
        get
        {
            Resize(RowCount);
            return _columns[column];
        }
    }

    /// <summary>Reads a file from a line, counted from 0, to its end.</summary>
    public static NumberTable Read(FileProbe file, Dialect dialect, int firstLine, int columnCount, int? clockColumn = null)
    {
        // Counting the lines first lets each column be allocated once, at its final size.
        var lines = TextFile.CountLines(file.Open()) - firstLine;
        var mostRows = Math.Min(file.Length / Math.Max(columnCount, 1), 1 << 30);
        var table = new NumberTable(file, columnCount, (int)Math.Clamp(lines, 0, mostRows));
        using var rows = RowReader.Open(file.Open(), dialect, firstLine);
        rows.ClockColumn = clockColumn;
        while (rows.MoveNext())
        {
            table.Add(rows);
        }

        table.DropCutRow(dialect);
        return table;
    }

    /// <summary>The first cell of a column that is neither a number nor marked as missing.</summary>
    public string? FaultOf(int column) => _faults[column];

    public FileChannel Channel(int column, string name, string? unit, ChannelTiming timing) =>
        new(name, this[column], string.IsNullOrEmpty(unit) ? null : unit, timing) { Fault = _faults[column] };

    /// <summary>Adds the current row, unless it is blank.</summary>
    public void Add(RowReader rows)
    {
        if (rows.IsBlank)
        {
            return;
        }

        var cells = rows.Parse(_row, _faults);
        if (rows.SpansLines)
        {
            throw new BadInputException($"{_file.Path}, line {rows.Line}: a quotation mark is not closed on this line; remove it.");
        }

        if (cells > _row.Length)
        {
            throw new BadInputException(
                $"{_file.Path}, line {rows.Line}: the row has {cells} cells but the table has {_row.Length} columns; " +
                "look for a stray separator, or decimal commas in a comma-separated file.");
        }

        Add(_row);
    }

    public void Add(ReadOnlySpan<double> row)
    {
        if (RowCount == _capacity)
        {
            Resize(RowCount + Math.Max(16, RowCount / 2));
        }

        for (var column = 0; column < _columns.Length; column++)
        {
            _columns[column][RowCount] = row[column];
        }

        RowCount++;
    }

    /// <summary>To be called when the file's last row has been added.</summary>
    public void DropCutRow(Dialect dialect)
    {
        if (RowCount > 0 && CutRow.EndsFile(_file.Open(), dialect))
        {
            RowCount--;
            WarnOfCutRow();
        }
    }

    public void WarnOfCutRow() => Warnings.Add($"The file is cut short inside its last row; the {RowCount} whole rows are read.");

    public void WarnIfFewerThan(double? statedRows)
    {
        if (RowCount < statedRows)
        {
            Warnings.Add($"The file may be cut short: it has {RowCount} rows where its header says {statedRows}.");
        }
    }

    private void Resize(int rows)
    {
        if (rows == _capacity)
        {
            return;
        }

        Limits.CheckSize(_file.Path, _columns.Length, (double)rows * _columns.Length);
        if ((long)rows * _columns.Length > (1 << 20) + (MostCellsPerByte * _file.Length))
        {
            throw _file.Error($"its rows are far shorter than the {_columns.Length} columns of its header; is this the right file?");
        }

        for (var column = 0; column < _columns.Length; column++)
        {
            var resized = GC.AllocateUninitializedArray<double>(rows);
            _columns[column].AsSpan(0, RowCount).CopyTo(resized);
            _columns[column] = resized;
        }

        _capacity = rows;
    }
}
