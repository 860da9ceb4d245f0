using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Biomech.Kinematics.Orientation;

/// <summary>
/// Over one step, the state <paramref name="To"/> gains <paramref name="Factor"/> times the state <paramref name="From"/>.
/// </summary>
internal readonly record struct Coupling(int To, int From, double Factor);

/// <summary>
/// A Kalman filter for sparse models with scalar observations, and the backward pass that lets each step profit from later ones
/// (Bryson and Frazier's form, which inverts no matrix and keeps no covariances).
/// </summary>
internal sealed class KalmanSmoother
{
    private readonly int _size;
    private readonly double[] _priorVariances;
    private readonly double[] _covariance;
    private readonly double[] _scratch;
    private readonly List<Step> _steps = [];

    public KalmanSmoother(params ReadOnlySpan<double> priorSds)
    {
        _size = priorSds.Length;
        (State, _priorVariances) = (new double[_size], new double[_size]);
        (_covariance, _scratch) = (new double[_size * _size], new double[_size * _size]);
        for (var state = 0; state < _size; state++)
        {
            _covariance[state * (_size + 1)] = _priorVariances[state] = priorSds[state] * priorSds[state];
        }
    }

    /// <summary>The estimate so far. A caller may shift it, to add a known input or to move an error into a reference of its own.</summary>
    public double[] State { get; }

    public double VarianceOf(int state) => _covariance[state * (_size + 1)];

    /// <summary>Begins the next step. Both arrays are kept.</summary>
    /// <param name="noise">The variance that each state gains.</param>
    public void Predict(Coupling[] couplings, double[] noise)
    {
        _steps.Add(new Step(couplings, noise, []));
        Advance(State, couplings);
        AdvanceRows(couplings);
        for (var row = 0; row < _size; row++)
        {
            for (var column = 0; column < row; column++)
            {
                var (lower, upper) = ((row * _size) + column, (column * _size) + row);
                (_covariance[lower], _covariance[upper]) = (_covariance[upper], _covariance[lower]);
            }
        }

        AdvanceRows(couplings);
        for (var state = 0; state < _size; state++)
        {
            _covariance[state * (_size + 1)] += noise[state];
        }
    }

    /// <summary>Observes a weighted sum of states.</summary>
    /// <param name="innovation">What was measured, less what <see cref="State"/> predicts.</param>
    public void Observe(double innovation, double variance, params (int State, double Weight)[] terms)
    {
        var gain = new double[_size];
        foreach (var (state, weight) in terms)
        {
            TensorPrimitives.MultiplyAdd(RowOf(_covariance, state), weight, gain, gain);
        }

        foreach (var (state, weight) in terms)
        {
            variance += weight * gain[state];
        }

        for (var row = 0; row < _size; row++)
        {
            TensorPrimitives.MultiplyAdd(gain, -gain[row] / variance, RowOf(_covariance, row), RowOf(_covariance, row));
        }

        TensorPrimitives.Divide(gain, variance, gain);
        TensorPrimitives.MultiplyAdd(gain, innovation, State, State);
        _steps[^1].Observations.Add(new Observation(terms, gain, innovation, variance));
    }

    /// <summary>For each step, what hindsight adds to the estimate with which the step ended.</summary>
    public double[][] Corrections()
    {
        var corrections = new double[_steps.Count][];
        var adjoint = new double[_size];
        for (var index = _steps.Count - 1; index >= 0; index--)
        {
            var (couplings, _, observations) = _steps[index];
            for (var later = observations.Count - 1; later >= 0; later--)
            {
                var (terms, gain, innovation, variance) = observations[later];
                var pull = (innovation / variance) - TensorPrimitives.Dot<double>(gain, adjoint);
                foreach (var (state, weight) in terms)
                {
                    adjoint[state] += weight * pull;
                }
            }

            var after = corrections[index] = [.. adjoint];
            foreach (var (to, from, factor) in couplings)
            {
                adjoint[from] += factor * after[to];
            }
        }

        var correction = new double[_size];
        TensorPrimitives.Multiply<double>(_priorVariances, adjoint, correction);
        for (var index = 0; index < _steps.Count; index++)
        {
            Advance(correction, _steps[index].Couplings);
            TensorPrimitives.MultiplyAdd<double>(_steps[index].Noise, corrections[index], correction, correction);
            foreach (var observation in CollectionsMarshal.AsSpan(_steps[index].Observations))
            {
                TensorPrimitives.MultiplyAdd(observation.Gain, -observation.Innovation, correction, correction);
            }

            correction.CopyTo(corrections[index], 0);
        }

        return corrections;
    }

    private Span<double> RowOf(double[] matrix, int row) => matrix.AsSpan(row * _size, _size);

    private void Advance(double[] states, Coupling[] couplings)
    {
        states.CopyTo(_scratch, 0);
        foreach (var (to, from, factor) in couplings)
        {
            states[to] += factor * _scratch[from];
        }
    }

    private void AdvanceRows(Coupling[] couplings)
    {
        _covariance.CopyTo(_scratch, 0);
        foreach (var (to, from, factor) in couplings)
        {
            TensorPrimitives.MultiplyAdd(RowOf(_scratch, from), factor, RowOf(_covariance, to), RowOf(_covariance, to));
        }
    }

    private readonly record struct Observation((int State, double Weight)[] Terms, double[] Gain, double Innovation, double Variance);

    private readonly record struct Step(Coupling[] Couplings, double[] Noise, List<Observation> Observations);
}
