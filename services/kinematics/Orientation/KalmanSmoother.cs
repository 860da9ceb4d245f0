using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Biomech.Kinematics.Orientation;

/// <summary>
/// An entry of the transition matrix off its diagonal of ones: over one step, the state <paramref name="To"/> gains
/// <paramref name="Factor"/> times the state <paramref name="From"/>.
/// </summary>
internal readonly record struct TransitionEntry(int To, int From, double Factor);

/// <summary>
/// A Kalman filter for sparse models with scalar observations, and the backward pass that lets each step profit from
/// later ones (Bryson and Frazier's form, which inverts no matrix and keeps no covariances).
/// </summary>
internal sealed class KalmanSmoother
{
    private readonly int _size;
    private readonly double[] _priorVariances;
    private readonly double[] _covariance;
    private readonly double[] _scratch;
    private readonly List<Step> _steps = [];
    private readonly List<Checkpoint> _checkpoints = [];

    public KalmanSmoother(params ReadOnlySpan<double> priorSds)
    {
        _size = priorSds.Length;
        State = new double[_size];
        _priorVariances = new double[_size];
        _covariance = new double[_size * _size];
        _scratch = new double[_size * _size];
        for (var state = 0; state < _size; state++)
        {
            _priorVariances[state] = priorSds[state] * priorSds[state];
            _covariance[DiagonalOf(state)] = _priorVariances[state];
        }
    }

    /// <summary>
    /// The estimate so far. A caller may shift it, to add a known input or to move an error into a reference of its
    /// own.
    /// </summary>
    public double[] State { get; }

    public double VarianceOf(int state) => _covariance[DiagonalOf(state)];

    /// <summary>Begins the next step. Both arrays are kept.</summary>
    /// <param name="noise">The variance that each state gains.</param>
    public void Predict(TransitionEntry[] transition, double[] noise)
    {
        _steps.Add(new Step(transition, noise, []));
        Advance(State, transition);

        // F P Fᵀ is F (F P)ᵀ, since P is symmetric.
        AdvanceRows(transition);
        TransposeCovariance();
        AdvanceRows(transition);
        for (var state = 0; state < _size; state++)
        {
            _covariance[DiagonalOf(state)] += noise[state];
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

        var innovationVariance = variance;
        foreach (var (state, weight) in terms)
        {
            innovationVariance += weight * gain[state];
        }

        for (var row = 0; row < _size; row++)
        {
            TensorPrimitives.MultiplyAdd(
                gain, -gain[row] / innovationVariance, RowOf(_covariance, row), RowOf(_covariance, row));
        }

        TensorPrimitives.Divide(gain, innovationVariance, gain);
        TensorPrimitives.MultiplyAdd(gain, innovation, State, State);
        _steps[^1].Observations.Add(new Observation(terms, gain, innovation, innovationVariance));
    }

    /// <summary>For each step, what hindsight adds to the estimate with which the step ended.</summary>
    public double[][] Corrections()
    {
        var adjoints = new double[_steps.Count][];
        var adjoint = new double[_size];
        for (var index = _steps.Count - 1; index >= 0; index--)
        {
            var observations = _steps[index].Observations;
            for (var later = observations.Count - 1; later >= 0; later--)
            {
                RetraceObservation(adjoint, observations[later], observations[later].Innovation);
            }

            adjoints[index] = [.. adjoint];
            RetraceTransition(adjoint, _steps[index].Transition);
        }

        // Each step's adjoint is needed once, so its array then takes the step's correction.
        var correction = new double[_size];
        TensorPrimitives.Multiply<double>(_priorVariances, adjoint, correction);
        for (var index = 0; index < _steps.Count; index++)
        {
            Advance(correction, _steps[index].Transition);
            TensorPrimitives.MultiplyAdd<double>(_steps[index].Noise, adjoints[index], correction, correction);
            foreach (var observation in CollectionsMarshal.AsSpan(_steps[index].Observations))
            {
                TensorPrimitives.MultiplyAdd(observation.Gain, -observation.Innovation, correction, correction);
            }

            correction.CopyTo(adjoints[index], 0);
        }

        return adjoints;
    }

    /// <summary>Marks a state at the end of this step for <see cref="CheckpointCovariance"/>.</summary>
    public void AddCheckpoint(int state) =>
        _checkpoints.Add(new Checkpoint(_steps.Count - 1, state, [.. RowOf(_covariance, state)]));

    /// <summary>
    /// How the errors of the marked states vary together, with hindsight. Each row is how far the others follow when
    /// one is pulled.
    /// </summary>
    public double[,] CheckpointCovariance()
    {
        var covariance = new double[_checkpoints.Count, _checkpoints.Count];
        for (var pulled = 0; pulled < _checkpoints.Count; pulled++)
        {
            var shifts = ShiftsAfterPulling(pulled);
            for (var later = pulled; later < _checkpoints.Count; later++)
            {
                covariance[pulled, later] = shifts[later];
                covariance[later, pulled] = shifts[later];
            }
        }

        return covariance;
    }

    /// <summary>Runs the filter and the backward pass again from a checkpoint, with the stored gains.</summary>
    private double[] ShiftsAfterPulling(int pulled)
    {
        var shifts = new double[_checkpoints.Count];
        var innovations = new Stack<double>();
        var shift = _checkpoints[pulled].Covariances.ToArray();
        shifts[pulled] = shift[_checkpoints[pulled].State];
        for (var checkpoint = pulled + 1; checkpoint < _checkpoints.Count; checkpoint++)
        {
            for (var step = _checkpoints[checkpoint - 1].Step + 1; step <= _checkpoints[checkpoint].Step; step++)
            {
                Replay(_steps[step], shift, innovations);
            }

            shifts[checkpoint] = shift[_checkpoints[checkpoint].State];
        }

        var adjoint = new double[_size];
        for (var checkpoint = _checkpoints.Count - 2; checkpoint >= pulled; checkpoint--)
        {
            for (var step = _checkpoints[checkpoint + 1].Step; step > _checkpoints[checkpoint].Step; step--)
            {
                var observations = _steps[step].Observations;
                for (var later = observations.Count - 1; later >= 0; later--)
                {
                    RetraceObservation(adjoint, observations[later], innovations.Pop());
                }

                RetraceTransition(adjoint, _steps[step].Transition);
            }

            shifts[checkpoint] += TensorPrimitives.Dot<double>(_checkpoints[checkpoint].Covariances, adjoint);
        }

        return shifts;
    }

    private void Replay(Step step, double[] shift, Stack<double> innovations)
    {
        Advance(shift, step.Transition);
        foreach (var observation in CollectionsMarshal.AsSpan(step.Observations))
        {
            var innovation = 0.0;
            foreach (var (state, weight) in observation.Terms)
            {
                innovation -= weight * shift[state];
            }

            TensorPrimitives.MultiplyAdd(observation.Gain, innovation, shift, shift);
            innovations.Push(innovation);
        }
    }

    private static void RetraceObservation(double[] adjoint, Observation observation, double innovation)
    {
        var pull = (innovation / observation.Variance) - TensorPrimitives.Dot<double>(observation.Gain, adjoint);
        foreach (var (state, weight) in observation.Terms)
        {
            adjoint[state] += weight * pull;
        }
    }

    private void RetraceTransition(double[] adjoint, TransitionEntry[] transition)
    {
        adjoint.CopyTo(_scratch, 0);
        foreach (var (to, from, factor) in transition)
        {
            adjoint[from] += factor * _scratch[to];
        }
    }

    private int DiagonalOf(int state) => state * (_size + 1);

    private Span<double> RowOf(double[] matrix, int row) => matrix.AsSpan(row * _size, _size);

    private void Advance(double[] states, TransitionEntry[] transition)
    {
        states.CopyTo(_scratch, 0);
        foreach (var (to, from, factor) in transition)
        {
            states[to] += factor * _scratch[from];
        }
    }

    private void AdvanceRows(TransitionEntry[] transition)
    {
        _covariance.CopyTo(_scratch, 0);
        foreach (var (to, from, factor) in transition)
        {
            TensorPrimitives.MultiplyAdd(RowOf(_scratch, from), factor, RowOf(_covariance, to), RowOf(_covariance, to));
        }
    }

    private void TransposeCovariance()
    {
        for (var row = 0; row < _size; row++)
        {
            for (var column = 0; column < row; column++)
            {
                var lower = (row * _size) + column;
                var upper = (column * _size) + row;
                (_covariance[lower], _covariance[upper]) = (_covariance[upper], _covariance[lower]);
            }
        }
    }

    /// <param name="Variance">Of the innovation.</param>
    private readonly record struct Observation(
        (int State, double Weight)[] Terms, double[] Gain, double Innovation, double Variance);

    /// <param name="Covariances">Of its state with every state, as the filter had them then.</param>
    private readonly record struct Checkpoint(int Step, int State, double[] Covariances);

    private readonly record struct Step(TransitionEntry[] Transition, double[] Noise, List<Observation> Observations);
}
