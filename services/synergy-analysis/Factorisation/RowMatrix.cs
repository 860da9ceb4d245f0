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
    private const int LineBytes = 64;

    // A row whose own product is smaller belongs to a synergy that has died out, and is left as it is.
    private const double MinDiagonal = 1e-100;

    private readonly double[] _values;
    private readonly int _stride;
    private readonly int _first;

    public RowMatrix(int rows, int columns)
    {
        Rows = rows;
        Columns = columns;
        _stride = Group * (int)Math.Ceiling(columns / (double)(Group * Vector<double>.Count));
        _values = new double[(rows * _stride * Vector<double>.Count) + (LineBytes / sizeof(double))];

        // Vectors that straddle cache lines load at half speed. Should the collector move the array, only speed is lost.
        var address = Unsafe.ByteOffset(ref Unsafe.NullRef<double>(), ref _values[0]);
        _first = (int)(-address & (LineBytes - 1)) / sizeof(double);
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
    public Span<Vector<double>> Vectors
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<double, Vector<double>>(ref _values[_first]), Rows * _stride);
    }

    public Span<double> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<Vector<double>, double>(ref Vectors[row * _stride]), Columns);
    }

    public double[][] ToArrays() => [.. Enumerable.Range(0, Rows).Select(row => this[row].ToArray())];

    public RowMatrix Clone()
    {
        var copy = new RowMatrix(Rows, Columns);
        CopyTo(copy);
        return copy;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyTo(RowMatrix target) => Vectors.CopyTo(target.Vectors);

    /// <summary>The sum of the products of corresponding elements.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Dot(RowMatrix other)
    {
        Span<Vector<double>> left = Vectors, right = other.Vectors;
        Vector<double> even = default, odd = default;
        for (var at = 0; at < left.Length; at += 2)
        {
            even = Vector.MultiplyAddEstimate(left[at], right[at], even);
            odd = Vector.MultiplyAddEstimate(left[at + 1], right[at + 1], odd);
        }

        return Vector.Sum(even + odd);
    }

    /// <summary>Whether the other differs from it by at most this share of its norm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool IsWithin(double share, RowMatrix other)
    {
        Span<Vector<double>> own = Vectors, others = other.Vectors;
        var squares = Vector<double>.Zero;
        for (var at = 0; at < own.Length; at++)
        {
            squares += (own[at] - others[at]) * (own[at] - others[at]);
        }

        return Vector.Sum(squares) <= share * share * Dot(this);
    }

    /// <summary>Becomes <paramref name="left"/> times <paramref name="right"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetProduct(RowMatrix left, RowMatrix right)
    {
        Span<Vector<double>> targets = Vectors, sources = right.Vectors;
        var stride = _stride;
        for (var row = 0; row < Rows; row++)
        {
            var coefficients = left[row];
            for (var at = 0; at < stride; at += Group)
            {
                ref var target = ref targets[(row * stride) + at];
                (target, Unsafe.Add(ref target, 1), Unsafe.Add(ref target, 2), Unsafe.Add(ref target, 3)) =
                    Blend(coefficients, ref sources[at], stride);
            }
        }
    }

    /// <summary>Becomes <paramref name="left"/> times the transpose of <paramref name="right"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetRowProducts(RowMatrix left, RowMatrix right)
    {
        Span<Vector<double>> lefts = left.Vectors, rights = right.Vectors;
        var span = left._stride;

        // Two rows against two share their loads. An odd last row or column is paired with itself.
        for (var top = 0; top < Rows; top += 2)
        {
            var bottom = Math.Min(top + 1, Rows - 1);
            Span<double> upper = this[top], lower = this[bottom];
            for (var near = 0; near < Columns; near += 2)
            {
                var far = Math.Min(near + 1, Columns - 1);
                (upper[near], upper[far], lower[near], lower[far]) = left == right && near < top
                    ? (this[near][top], this[far][top], this[near][bottom], this[far][bottom])
                    : Tile(ref lefts[top * span], ref lefts[bottom * span], ref rights[near * span], ref rights[far * span], span);
            }
        }
    }

    /// <summary>
    /// One sweep of coordinate descent on ½ tr(XᵀGX) - tr(CᵀX) with X ≥ 0: each row in turn takes its best value, given the others.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SweepRows(RowMatrix gram, RowMatrix cross)
    {
        Span<Vector<double>> own = Vectors, crosses = cross.Vectors;
        var stride = _stride;
        for (var row = 0; row < Rows; row++)
        {
            var coefficients = gram[row];
            if (coefficients[row] < MinDiagonal)
            {
                continue;
            }

            var step = new Vector<double>(1 / coefficients[row]);
            for (var at = 0; at < stride; at += Group)
            {
                var (first, second, third, fourth) = Blend(coefficients, ref own[at], stride);
                ref var target = ref own[(row * stride) + at];
                ref var wanted = ref crosses[(row * stride) + at];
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
        Span<Vector<double>> targets = Vectors, origins = origin.Vectors, earliers = earlier.Vectors;
        var step = new Vector<double>(share);
        for (var at = 0; at < targets.Length; at++)
        {
            targets[at] = Vector.MaxNative(Vector.MultiplyAddEstimate(origins[at] - earliers[at], step, origins[at]), Vector<double>.Zero);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Descend(ref Vector<double> value, Vector<double> slope, Vector<double> step) =>
        value = Vector.MaxNative(Vector.MultiplyAddEstimate(slope, step, value), Vector<double>.Zero);

    /// <summary>The four scalar products of two rows with two others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double, double, double, double) Tile(
        ref Vector<double> top, ref Vector<double> bottom, ref Vector<double> near, ref Vector<double> far, nint count)
    {
        Vector<double> topNear = default, topFar = default, bottomNear = default, bottomFar = default;
        for (nint at = 0; at < count; at++)
        {
            var upper = Unsafe.Add(ref top, at);
            var lower = Unsafe.Add(ref bottom, at);
            var first = Unsafe.Add(ref near, at);
            var second = Unsafe.Add(ref far, at);
            topNear = Vector.MultiplyAddEstimate(upper, first, topNear);
            topFar = Vector.MultiplyAddEstimate(upper, second, topFar);
            bottomNear = Vector.MultiplyAddEstimate(lower, first, bottomNear);
            bottomFar = Vector.MultiplyAddEstimate(lower, second, bottomFar);
        }

        return (Vector.Sum(topNear), Vector.Sum(topFar), Vector.Sum(bottomNear), Vector.Sum(bottomFar));
    }

    /// <summary>One group of columns of the weighted sum of rows that lie <paramref name="stride"/> vectors apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<double>, Vector<double>, Vector<double>, Vector<double>) Blend(
        ReadOnlySpan<double> coefficients, ref Vector<double> firstRow, nint stride)
    {
        Vector<double> first = default, second = default, third = default, fourth = default;
        nint offset = 0;
        foreach (var coefficient in coefficients)
        {
            ref var source = ref Unsafe.Add(ref firstRow, offset);
            var weight = new Vector<double>(coefficient);
            first = Vector.MultiplyAddEstimate(weight, source, first);
            second = Vector.MultiplyAddEstimate(weight, Unsafe.Add(ref source, 1), second);
            third = Vector.MultiplyAddEstimate(weight, Unsafe.Add(ref source, 2), third);
            fourth = Vector.MultiplyAddEstimate(weight, Unsafe.Add(ref source, 3), fourth);
            offset += stride;
        }

        return (first, second, third, fourth);
    }
}
