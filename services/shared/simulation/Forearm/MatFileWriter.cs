using System.Runtime.InteropServices;
using System.Text;

namespace Biomech.Simulation.Forearm;

/// <summary>Writes uncompressed matrices in MATLAB's level-5 format, one channel to a column.</summary>
public sealed class MatFileWriter : IDisposable
{
    // The codes and sizes of MathWorks' "MAT-File Format".
    private const int Int8Type = 1, Int16Type = 3, Int32Type = 5, UInt32Type = 6, SingleType = 7, MatrixType = 14;
    private const int SingleClass = 7, Int16Class = 10;
    private const int TitleBytes = 116;
    private const short FormatVersion = 0x0100;

    // The flags and the dimensions with their tags, and the tags of the name and the data.
    private const int MatrixHeaderBytes = 48;

    private readonly BinaryWriter _writer;

    public MatFileWriter(string path)
    {
        new FileInfo(path).Directory?.Create();
        _writer = new BinaryWriter(File.Create(path));
        _writer.Write(Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file, simulated by Biomech".PadRight(TitleBytes)));
        _writer.Write(0L);
        _writer.Write(FormatVersion);
        _writer.Write("IM"u8);
    }

    public void AddSingle(string name, params float[][] columns) => Add(name, SingleClass, SingleType, columns);

    /// <summary>Rounds to whole numbers, as a converter would.</summary>
    public void AddInt16(string name, float[][] columns) =>
        Add(name, Int16Class, Int16Type, Array.ConvertAll(columns, column => Array.ConvertAll(column, ToCount)));

    public void Dispose() => _writer.Dispose();

    private static short ToCount(float value) => short.CreateSaturating(MathF.Round(value));

    private static int Padded(int bytes) => (bytes + 7) / 8 * 8;

    private void Add<T>(string name, int arrayClass, int dataType, T[][] columns) where T : unmanaged
    {
        var dataBytes = columns.Length * MemoryMarshal.AsBytes(columns[0].AsSpan()).Length;
        Write(MatrixType, MatrixHeaderBytes + Padded(name.Length) + Padded(dataBytes));
        Write(UInt32Type, 8, arrayClass, 0);
        Write(Int32Type, 8, columns[0].Length, columns.Length);
        Write(Int8Type, name.Length);
        _writer.Write(Encoding.ASCII.GetBytes(name.PadRight(Padded(name.Length), '\0')));
        Write(dataType, dataBytes);
        foreach (var column in columns)
        {
            _writer.Write(MemoryMarshal.AsBytes(column.AsSpan()));
        }

        _writer.Write(new byte[Padded(dataBytes) - dataBytes]);
    }

    private void Write(params ReadOnlySpan<int> words) => _writer.Write(MemoryMarshal.AsBytes(words));
}
