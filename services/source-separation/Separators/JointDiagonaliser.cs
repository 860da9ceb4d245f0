using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Biomech.Contracts.V1;
using Biomech.SourceSeparation.Kernels;
using MathNet.Numerics.LinearAlgebra;
using Simd = System.Numerics.Vector<double>;

namespace Biomech.SourceSeparation.Separators;

/// <summary>
/// Finds the rotation that makes symmetric matrices as diagonal as they can be together, by sweeps of Jacobi rotations
/// (Cardoso and Souloumiac 1996). The matrices are rotated in place.
/// </summary>
internal sealed class JointDiagonaliser(int size, int matrixCount)
{
    private readonly double[][] _rows = [.. Enumerable.Range(0, size).Select(_ => new double[size * matrixCount])];

    /// <summary>The rotation so far, by rows.</summary>
    public double[][] Weights { get; } = Matrix<double>.Build.DenseIdentity(size).ToRowArrays();

    /// <summary>One entry of every matrix. They lie together, so that a rotation turns all matrices in one loop.</summary>
    public Span<double> this[int row, int column] => _rows[row].AsSpan(column * matrixCount, matrixCount);

    /// <param name="areIdentifiable">Judges the components after each sweep.</param>
    public Unmixing Run(Func<bool[]> areIdentifiable, SourceSeparationSettings settings, Machine machine)
    {
        var states = new ComponentState[size];
        var rule = new StoppingRule(settings.Tolerance);
        for (var sweep = 1; sweep <= settings.MaxIterations; sweep++)
        {
            var turns = new double[size];
            for (var first = 0; first < size; first++)
            {
                machine.Cancellation.ThrowIfCancellationRequested();
                for (var second = first + 1; second < size; second++)
                {
                    var (sine, cosine) = Math.SinCos(BestAngle(first, second));
                    Rotate(first, second, sine, cosine);
                    turns[first] += 1 - cosine;
                    turns[second] += 1 - cosine;
                }
            }

            states = [.. turns.Zip(areIdentifiable(), (turn, isIdentifiable) => new ComponentState(sweep, turn, isIdentifiable))];
            if (rule.IsMet(states))
            {
                break;
            }
        }

        return new(Matrix<double>.Build.DenseOfRowArrays(Weights), states);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Rotate(Span<double> first, Span<double> second, double sine, double cosine)
    {
        var firsts = MemoryMarshal.Cast<double, Simd>(first);
        var seconds = MemoryMarshal.Cast<double, Simd>(second);
        for (var at = 0; at < firsts.Length; at++)
        {
            var x = firsts[at];
            var y = seconds[at];
            firsts[at] = (cosine * x) + (sine * y);
            seconds[at] = (cosine * y) - (sine * x);
        }

        for (var at = firsts.Length * Simd.Count; at < first.Length; at++)
        {
            var x = first[at];
            var y = second[at];
            first[at] = (cosine * x) + (sine * y);
            second[at] = (cosine * y) - (sine * x);
        }
    }

    private void Rotate(int first, int second, double sine, double cosine)
    {
        Rotate(Weights[first], Weights[second], sine, cosine);
        Rotate(_rows[first], _rows[second], sine, cosine);
        for (var row = 0; row < size; row++)
        {
            Rotate(this[row, first], this[row, second], sine, cosine);
        }
    }

    private double BestAngle(int first, int second)
    {
        var firsts = this[first, first];
        var seconds = this[second, second];
        var between = this[first, second];
        var along = 0.0;
        var across = 0.0;
        for (var matrix = 0; matrix < matrixCount; matrix++)
        {
            var difference = firsts[matrix] - seconds[matrix];
            var offDiagonal = 2 * between[matrix];
            along += (difference * difference) - (offDiagonal * offDiagonal);
            across += 2 * difference * offDiagonal;
        }

        // The sums are those of squared vectors at twice the rotation's angle, so they point at four times it.
        return Math.Atan2(across, along) / 4;
    }
}
