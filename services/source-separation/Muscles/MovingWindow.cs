using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Biomech.SourceSeparation.Muscles;

/// <summary>
/// Moving means over a run, advanced one sample at a time. The window shortens at the ends and passes over excluded samples,
/// which themselves give NaN. Not for use by two threads at once.
/// </summary>
internal sealed class MovingWindow
{
    private readonly int _width;
    private readonly int _before;
    private readonly IReadOnlyList<Range> _excluded;
    private readonly double[] _runningSums;
    private readonly double[] _inverseCounts;

    public MovingWindow(int length, int width, bool trailing, IReadOnlyList<Range> excluded)
    {
        _width = width;
        _before = trailing ? width - 1 : width / 2;
        _excluded = excluded;
        _runningSums = new double[length + width];
        _inverseCounts = new double[length];
        Array.Fill(_inverseCounts, 1);
        SumInPlace(_inverseCounts);
        TensorPrimitives.Divide(1, _inverseCounts, _inverseCounts);
        FillExcluded(_inverseCounts, double.NaN);
    }

    public void MeanInPlace(Span<double> values)
    {
        SumInPlace(values);
        TensorPrimitives.Multiply(values, _inverseCounts, values);
    }

    public void RmsInPlace(Span<double> values)
    {
        TensorPrimitives.Multiply(values, values, values);
        MeanInPlace(values);
        TensorPrimitives.Sqrt(values, values);
    }

    public void FillExcluded(Span<double> values, double value)
    {
        foreach (var range in _excluded)
        {
            values[range].Fill(value);
        }
    }

    // A difference of running sums is exactly zero over silence, and never negative for squares.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumInPlace(Span<double> values)
    {
        FillExcluded(values, 0);
        var sums = _runningSums.AsSpan(_before + 1, values.Length);
        var sum = 0.0;
        for (var sample = 0; sample < values.Length; sample++)
        {
            sum += values[sample];
            sums[sample] = sum;
        }

        _runningSums.AsSpan(_before + 1 + values.Length).Fill(sum);
        TensorPrimitives.Subtract<double>(_runningSums.AsSpan(_width, values.Length), _runningSums.AsSpan(0, values.Length), values);
    }
}
