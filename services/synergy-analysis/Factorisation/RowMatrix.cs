using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Biomech.SynergyAnalysis.Factorisation;

/// <summary>
/// A small matrix with the few products that factorising needs. General libraries spend longer on a call than these products take.
/// Each row is padded with zeros to whole groups of four vectors, so that no loop has a remainder.
/// </summary>
internal sealed class RowMatrix
{
    private const int Group = 4;
    private readonly Vector<double>[] _vectors;
    private readonly int _stride;

    public RowMatrix(int rows, int columns)
    {
        (Rows, Columns) = (rows, columns);
        _stride = Group * (int)Math.Ceiling(columns / (double)(Group * Vector<double>.Count));
        _vectors = new Vector<double>[rows * _stride];
    }

    public RowMatrix(IReadOnlyList<double[]> rows)
        : this(rows.Count, rows[0].Length)
    {
        for (var row = 0; row < Rows; row++)
        {
            rows[row].CopyTo(this[row]);
        }
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>Every element, padding included, for work that keeps zeros zero.</summary>
    public Span<Vector<double>> Vectors => _vectors;

    public Span<double> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<Vector<double>, double>(ref _vectors[row * _stride]), Columns);
    }

    public double[][] ToArrays() => [.. Enumerable.Range(0, Rows).Select(row => this[row].ToArray())];

    public RowMatrix Clone()
    {
        var copy = new RowMatrix(Rows, Columns);
        CopyTo(copy);
        return copy;
    }

    public void CopyTo(RowMatrix target) => Array.Copy(_vectors, target._vectors, _vectors.Length);

    /// <summary>The sum of the products of corresponding elements.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Dot(RowMatrix other) => Dot(ref _vectors[0], ref other._vectors[0], Math.Min(_vectors.Length, other._vectors.Length));

    /// <summary>Whether the other differs from it by at most this share of its norm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool IsWithin(double share, RowMatrix other)
    {
        var squares = Vector<double>.Zero;
        for (var at = 0; at < _vectors.Length; at++)
        {
            var difference = _vectors[at] - other._vectors[at];
            squares += difference * difference;
        }

        return Vector.Sum(squares) <= share * share * Dot(this);
    }

    /// <summary>Becomes <paramref name="left"/> times <paramref name="right"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetProduct(RowMatrix left, RowMatrix right)
    {
        for (var row = 0; row < Rows; row++)
        {
            var coefficients = left[row];
            for (var at = 0; at < _stride; at += Group)
            {
                ref var target = ref _vectors[(row * _stride) + at];
                (target, Unsafe.Add(ref target, 1), Unsafe.Add(ref target, 2), Unsafe.Add(ref target, 3)) = right.Blend(coefficients, at);
            }
        }
    }

    /// <summary>Becomes <paramref name="left"/> times the transpose of <paramref name="right"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetRowProducts(RowMatrix left, RowMatrix right)
    {
        var stride = left._stride;
        for (var row = 0; row < Rows; row++)
        {
            var target = this[row];
            for (var column = 0; column < target.Length; column++)
            {
                target[column] = left == right && column < row
                    ? this[column][row]
                    : Dot(ref left._vectors[row * stride], ref right._vectors[column * stride], stride);
            }
        }
    }

    /// <summary>
    /// One sweep of coordinate descent on ½ tr(XᵀGX) - tr(CᵀX) with X ≥ 0: each row in turn takes its best value, given the others.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SweepRows(RowMatrix gram, RowMatrix cross)
    {
        for (var row = 0; row < Rows; row++)
        {
            var coefficients = gram[row];
            if (coefficients[row] < 1e-100)
            {
                continue;
            }

            var step = new Vector<double>(1 / coefficients[row]);
            for (var at = 0; at < _stride; at += Group)
            {
                var (first, second, third, fourth) = Blend(coefficients, at);
                ref var target = ref _vectors[(row * _stride) + at];
                ref var wanted = ref cross._vectors[(row * _stride) + at];
                Descend(ref target, wanted - first, step);
                Descend(ref Unsafe.Add(ref target, 1), Unsafe.Add(ref wanted, 1) - second, step);
                Descend(ref Unsafe.Add(ref target, 2), Unsafe.Add(ref wanted, 2) - third, step);
                Descend(ref Unsafe.Add(ref target, 3), Unsafe.Add(ref wanted, 3) - fourth, step);
            }
        }
    }

    /// <summary>Becomes origin + share × (origin - earlier), but not negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetExtrapolated(RowMatrix origin, RowMatrix earlier, double share)
    {
        var (targets, origins, earliers, step) = (_vectors, origin._vectors, earlier._vectors, new Vector<double>(share));
        for (var at = 0; at < targets.Length; at++)
        {
            targets[at] = Vector.MaxNative(Vector.MultiplyAddEstimate(origins[at] - earliers[at], step, origins[at]), Vector<double>.Zero);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Descend(ref Vector<double> value, Vector<double> slope, Vector<double> step) =>
        value = Vector.MaxNative(Vector.MultiplyAddEstimate(slope, step, value), Vector<double>.Zero);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(ref Vector<double> left, ref Vector<double> right, int count)
    {
        Vector<double> first = default, second = default, third = default, fourth = default;
        for (; count > 0; count -= Group)
        {
            first = Vector.MultiplyAddEstimate(left, right, first);
            second = Vector.MultiplyAddEstimate(Unsafe.Add(ref left, 1), Unsafe.Add(ref right, 1), second);
            third = Vector.MultiplyAddEstimate(Unsafe.Add(ref left, 2), Unsafe.Add(ref right, 2), third);
            fourth = Vector.MultiplyAddEstimate(Unsafe.Add(ref left, 3), Unsafe.Add(ref right, 3), fourth);
            left = ref Unsafe.Add(ref left, Group);
            right = ref Unsafe.Add(ref right, Group);
        }

        return Vector.Sum(first + second + (third + fourth));
    }

    /// <summary>One group of columns of the rows' weighted sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Vector<double>, Vector<double>, Vector<double>, Vector<double>) Blend(ReadOnlySpan<double> coefficients, int at)
    {
        Vector<double> first = default, second = default, third = default, fourth = default;
        foreach (var coefficient in coefficients)
        {
            ref var source = ref _vectors[at];
            var weight = new Vector<double>(coefficient);
            first = Vector.MultiplyAddEstimate(weight, source, first);
            second = Vector.MultiplyAddEstimate(weight, Unsafe.Add(ref source, 1), second);
            third = Vector.MultiplyAddEstimate(weight, Unsafe.Add(ref source, 2), third);
            fourth = Vector.MultiplyAddEstimate(weight, Unsafe.Add(ref source, 3), fourth);
            at += _stride;
        }

        return (first, second, third, fourth);
    }
}
